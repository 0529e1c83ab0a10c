//! The parts of a web address and of a file's path. Each is a stretch of the text as it is written.

use serde::{Deserialize, Serialize};
use strum::{VariantArray, VariantNames};

/// A part of a web address or of a file's path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, VariantArray, VariantNames)]
pub enum Component {
    Host,
    BareHost,
    Site,
    Scheme,
    Port,
    Path,
    Query,
    Fragment,
    WithoutQuery,
    FileName,
    Stem,
    Extension,
    Folder,
    WithoutExtension,
}

struct Address<'a> {
    whole: &'a str,
    scheme: Option<&'a str>,
    host: &'a str,
    port: Option<&'a str>,
    /// The path, the query and the fragment.
    rest: &'a str,
}

impl<'a> Address<'a> {
    /// The first word that has a scheme, or else "www.", or else a host with a dot.
    fn find(text: &'a str) -> Option<Self> {
        let words = || {
            text.split(|c: char| c.is_whitespace() || "<>\"".contains(c)).map(|word| without_marks(word, word == text))
        };
        let marked = |mark: &'static str| words().filter(move |word| word.contains(mark));
        marked("://").chain(marked("www.")).chain(words()).find_map(Self::parse)
    }

    fn parse(whole: &'a str) -> Option<Self> {
        let is_scheme =
            |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "+.-".contains(c));
        let (scheme, after) = match whole.split_once("://") {
            Some((scheme, after)) if is_scheme(scheme) => (Some(scheme), after),
            _ => (None, whole.strip_prefix("//").unwrap_or(whole)),
        };
        let (authority, rest) = after.split_at(after.find(['/', '?', '#']).unwrap_or(after.len()));
        let server = authority.rsplit('@').next()?;
        let (host, port) = match server.rsplit_once(':') {
            Some((host, port)) if port.bytes().all(|byte| byte.is_ascii_digit()) => (host, Some(port)),
            _ => (server, None),
        };
        let is_label =
            |label: &str| !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
        let is_ipv4 = || host.split('.').filter(|part| part.parse::<u8>().is_ok()).count() == 4;
        let has_ending =
            host.rsplit_once('.').is_some_and(|(_, last)| last.len() > 1 && last.starts_with(char::is_alphabetic));
        let is_named =
            host.trim_end_matches('.').split('.').all(is_label) && (scheme.is_some() || has_ending || is_ipv4());
        let is_bracketed = scheme.is_some() && host.starts_with('[') && host.ends_with(']');
        (is_named || is_bracketed).then_some(Self { whole, scheme, host, port, rest })
    }
}

/// A word without the brackets and the stops of a sentence around it. One that `is_alone` in its text has only brackets.
fn without_marks(word: &str, is_alone: bool) -> &str {
    let word = word.trim_start_matches(['(', '[', '\'']);
    let is_stop = |c: char| !is_alone && ".,;:!?'".contains(c);
    let unopened = [('(', ')'), ('[', ']')].map(|(open, close)| (!word.contains(open)).then_some(close));
    word.trim_end_matches(|c: char| is_stop(c) || unopened.contains(&Some(c)))
}

fn before(text: &str, marks: impl Fn(char) -> bool) -> &str {
    text.split(marks).next().unwrap_or(text)
}

fn without_query(text: &str) -> &str {
    before(text, |c| c == '?' || c == '#')
}

/// A path, or an address without its query. A site alone names no file.
fn path_of_file(text: &str) -> Option<&str> {
    let text = text.trim();
    match text.split_once("://") {
        Some((_, after)) => without_query(after).contains('/').then(|| without_query(text)),
        // Without a scheme, a query still shows by its "name=value" after a path.
        None if text.split_once('?').is_some_and(|(path, query)| path.contains('/') && query.contains('=')) => {
            Some(without_query(text))
        }
        None => Some(text),
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// With its dot. The dot of a hidden file, such as ".profile", begins none.
fn extension(path: &str) -> &str {
    let name = file_name(path);
    name.rfind('.').filter(|&dot| dot > 0 && !name[dot..].contains(' ')).map_or("", |dot| &name[dot..])
}

impl Component {
    pub fn is_of_address(self) -> bool {
        !matches!(self, Self::FileName | Self::Stem | Self::Extension | Self::Folder | Self::WithoutExtension)
    }

    /// `None` if the text is no address, or lacks this part.
    pub fn of(self, text: &str) -> Option<&str> {
        if self.is_of_address() { self.of_address(&Address::find(text)?) } else { self.of_path(path_of_file(text)?) }
    }

    fn of_address<'a>(self, address: &Address<'a>) -> Option<&'a str> {
        let Address { whole, host, rest, .. } = *address;
        match self {
            Self::Scheme => address.scheme,
            Self::Host => Some(host),
            Self::BareHost => match host.split_once('.') {
                Some((first, bare)) if first.eq_ignore_ascii_case("www") && bare.contains('.') => Some(bare),
                _ => Some(host),
            },
            Self::Site => Some(&whole[..whole.len() - rest.len()]),
            Self::Port => address.port,
            Self::Path => Some(without_query(rest)),
            Self::Query => before(rest, |c| c == '#').split_once('?').map(|(_, query)| query),
            Self::Fragment => rest.split_once('#').map(|(_, fragment)| fragment),
            _ => Some(without_query(whole)),
        }
    }

    fn of_path(self, path: &str) -> Option<&str> {
        let name = file_name(path);
        match self {
            Self::FileName => Some(name),
            Self::Stem => name.strip_suffix(extension(path)),
            Self::Extension => extension(path).strip_prefix('.'),
            Self::Folder => path.rfind(['/', '\\']).map(|last| &path[..last.max(1)]),
            _ => path.strip_suffix(extension(path)),
        }
    }
}
