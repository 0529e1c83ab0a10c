//! A file's encoding: finding it, reading through it, and writing in it again.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Result;
use crate::terminal::say;

const CHUNK: usize = 64 << 10;
/// The files that are taken for tables by mistake, by how they begin.
const NOT_TEXT: [(&[u8], &str); 7] = [
    (b"\xd0\xcf\x11\xe0", "an old or encrypted workbook: save it as .xlsx without a password, or as CSV"),
    (b"\x1f\x8b", "compressed with gzip: unpack it, or pipe it in through `gzip -dc`"),
    (b"\x28\xb5\x2f\xfd", "compressed with Zstandard: unpack it, or pipe it in through `zstd -dc`"),
    (b"PAR1\x15", "a Parquet file: save it as CSV, or fill it from Python"),
    (b"SQLite format 3\0", "an SQLite database: export a table as CSV"),
    (b"\xff\xfe\0\0", "UTF-32: save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32: save it as UTF-8"),
];

#[derive(Clone, Copy)]
pub struct Charset {
    encoding: &'static Encoding,
    pub has_mark: bool,
}

impl Charset {
    /// Fails on a character that the encoding lacks.
    pub fn encode(self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let order = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            out.extend(text.encode_utf16().flat_map(order));
            return Ok(());
        }
        let (bytes, _, lossy) = self.encoding.encode(text);
        if lossy {
            return Err(format!(
                "{:?} cannot be written in {}: save the file as UTF-8",
                text.trim_end(),
                self.encoding.name()
            )
            .into());
        }
        out.extend_from_slice(&bytes);
        Ok(())
    }
}

/// A text file that can be read more than once.
pub struct Source {
    file: File,
    pub name: String,
    pub charset: Charset,
    pub size: u64,
    /// Whether it was made from a sheet or a log. It then has commas, and each record counts as one line.
    pub is_converted: bool,
}

impl Source {
    /// From the text of a CSV file that stands for something else.
    pub fn converted(name: String, text: impl Iterator<Item = Result<String>>) -> Result<Self> {
        let mut copy = io::BufWriter::new(tempfile::tempfile()?);
        for part in text {
            copy.write_all(part?.as_bytes())?;
        }
        let (file, charset) = (copy.into_inner()?, Charset { encoding: UTF_8, has_mark: false });
        Ok(Self { size: file.metadata()?.len(), file, name, charset, is_converted: true })
    }

    /// `label` names the encoding, if the user did.
    pub fn of(name: String, mut file: File, label: Option<&str>) -> Result<Self> {
        let mut head = Vec::new();
        Read::by_ref(&mut file).take(4096).read_to_end(&mut head)?;
        if let Some((_, what)) = NOT_TEXT.iter().find(|(start, _)| head.starts_with(start)) {
            return Err(format!("{name} is {what}").into());
        }
        let named = label.map(|label| {
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or(format!("{label:?} is not an encoding"))
        });
        let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
        let certain = marked.or(named.transpose()?).or(unmarked_utf16(&head));
        let charset = Charset { encoding: certain.unwrap_or(UTF_8), has_mark: marked.is_some() };
        let mut source = Self { size: file.metadata()?.len(), file, name, charset, is_converted: false };

        // Reading it all now means that a bad byte near the end cannot leave half an output.
        let mut reader = source.reader()?;
        let checked =
            std::iter::from_fn(|| reader.chunk().map(|chunk| chunk.map(drop)).transpose()).collect::<io::Result<()>>();
        match checked {
            Err(error)
                if error.kind() == io::ErrorKind::InvalidData && certain.is_none() && !source.is_mostly_utf8()? =>
            {
                source.charset.encoding = WINDOWS_1252;
                say!(
                    "{} is not UTF-8: reading it as Windows-1252. Pass --encoding if it is something else.",
                    source.name
                );
            }
            Err(error) => return Err(format!("{}: {error}", source.name).into()),
            Ok(()) => {}
        }
        Ok(source)
    }

    /// Whether it is UTF-8 with a few bad bytes, which reading as another encoding would garble.
    fn is_mostly_utf8(&mut self) -> io::Result<bool> {
        let (mut bytes, mut balance) = (vec![0; CHUNK], 0i64);
        self.file.rewind()?;
        while let count @ 1.. = self.file.read(&mut bytes)? {
            for chunk in bytes[..count].utf8_chunks() {
                balance +=
                    chunk.valid().chars().filter(|c| !c.is_ascii()).count() as i64 - chunk.invalid().len() as i64;
            }
        }
        Ok(balance >= 0)
    }

    /// Starts again from the beginning. One reader is used at a time.
    pub fn reader(&self) -> io::Result<Reader> {
        let mut file = self.file.try_clone()?;
        file.rewind()?;
        let decoder = self.charset.encoding.new_decoder_with_bom_removal();
        Ok(Reader {
            // The output may be appended to this very file.
            file: file.take(self.size),
            decoder: Some(decoder),
            bytes: vec![0; CHUNK],
            text: String::with_capacity(4 * CHUNK),
            position: 0,
        })
    }
}

/// The file itself, or a temporary copy of what a pipe gives. `-` is standard input.
pub fn rewindable(path: &Path) -> io::Result<File> {
    let mut stream: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        if file.metadata()?.is_file() {
            return Ok(file);
        }
        Box::new(file)
    };
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut stream, &mut copy)?;
    copy.rewind()?;
    Ok(copy)
}

/// In UTF-16, the delimiters and line ends alone put zeros in every other place.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |parity: usize| zeros(parity) > head.len() / 16 && zeros(parity) > 4 * zeros(1 - parity);
    mostly(1).then_some(UTF_16LE).or(mostly(0).then_some(UTF_16BE))
}

pub struct Reader {
    file: io::Take<File>,
    decoder: Option<Decoder>,
    bytes: Vec<u8>,
    text: String,
    /// The bytes of the file that have been read.
    pub position: u64,
}

impl Reader {
    /// The next stretch of text, or `None` at the end.
    pub fn chunk(&mut self) -> io::Result<Option<&str>> {
        let Some(decoder) = &mut self.decoder else { return Ok(None) };
        let count = self.file.read(&mut self.bytes)?;
        self.text.clear();
        let (result, read) =
            decoder.decode_to_string_without_replacement(&self.bytes[..count], &mut self.text, count == 0);
        self.position += read as u64;
        if result != DecoderResult::InputEmpty {
            let cause = format!(
                "near byte {} it stops being {}: pass --encoding, or save it again",
                self.position,
                decoder.encoding().name()
            );
            return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        }
        if count == 0 {
            self.decoder = None;
        }
        Ok(Some(&self.text))
    }
}
