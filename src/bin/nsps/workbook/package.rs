//! The parts of an `.xlsx` or `.xlsm` file, and what its main part says.

use super::tabs::Tab;
use super::xml::{self, Archive, Xml};
use crate::Result;

/// A part may name so many others.
const MAX_RELATIONS: usize = 1 << 18;

/// A link from one part to another.
pub struct Relation {
    id: String,
    /// The last word of its type, such as "worksheet".
    pub kind: String,
    pub part: String,
}

pub struct Package {
    pub main: String,
    pub relations: Vec<Relation>,
    /// Its worksheets, each with its part.
    pub tabs: Vec<(Tab, String)>,
    pub is_1904: bool,
    pub extension: &'static str,
}

/// The part that `target` names from the folder of another.
fn resolved(folder: &str, target: &str) -> String {
    let mut path: Vec<&str> = Vec::new();
    for step in folder.split('/').filter(|_| !target.starts_with('/')).chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(path.pop()),
            _ => path.push(step),
        }
    }
    path.join("/")
}

/// Those of a part. Links to the web are left out.
pub fn relations(archive: &mut Archive, part: &str) -> Result<Vec<Relation>> {
    let (folder, file) = part.rsplit_once('/').unwrap_or(("", part));
    let mut found = Vec::new();
    let Some(xml) = Xml::open(archive, &resolved(folder, &format!("_rels/{file}.rels")))? else { return Ok(found) };
    xml.each_tag(|tag, _| {
        let [id, kind, target] = ["Id", "Type", "Target"].map(|name| xml::attribute(tag, name).unwrap_or_default());
        if found.len() == MAX_RELATIONS {
            return Err(format!("{part:?} names more parts than the limit of {MAX_RELATIONS}").into());
        } else if !target.is_empty() && xml::attribute(tag, "TargetMode").is_none_or(|mode| mode != "External") {
            let kind = kind.rsplit('/').next().unwrap_or_default().into();
            found.push(Relation { id: id.into(), kind, part: resolved(folder, &target) });
        }
        Ok(())
    })?;
    Ok(found)
}

impl Package {
    /// `None` if the archive is something else.
    pub fn read(archive: &mut Archive) -> Result<Option<Self>> {
        let main = relations(archive, "")?.into_iter().find(|relation| relation.kind == "officeDocument");
        let main = main.map_or("xl/workbook.xml".into(), |relation| relation.part);
        if !main.ends_with(".xml") || xml::find(archive, &main).is_none() {
            return Ok(None);
        }
        let mut package =
            Self { relations: relations(archive, &main)?, main, tabs: Vec::new(), is_1904: false, extension: "xlsx" };
        let (mut active, mut count) = (None, 0);
        Xml::needed(archive, &package.main)?.each_tag(|tag, depth| {
            match xml::name(tag) {
                "workbookPr" if depth == 1 => package.is_1904 = xml::is_on(tag, "date1904"),
                "workbookView" => active = active.or(xml::number(tag, "activeTab")),
                "sheet" if count as usize == MAX_RELATIONS => return Err("it has too many sheets".into()),
                "sheet" => {
                    let id = xml::attribute(tag, "id").unwrap_or_default();
                    let tab = Tab {
                        name: xml::attribute(tag, "name").unwrap_or_default().into(),
                        is_hidden: xml::attribute(tag, "state").is_some_and(|state| state != "visible"),
                        is_active: active.unwrap_or(0) == count,
                        active_column: None,
                    };
                    let relation =
                        package.relations.iter().find(|relation| relation.id == id && relation.kind == "worksheet");
                    package.tabs.extend(relation.map(|relation| (tab, relation.part.clone())));
                    count += 1;
                }
                _ => {}
            }
            Ok(())
        })?;
        if let Some(types) = Xml::open(archive, "[Content_Types].xml")? {
            types.each_tag(|tag, _| {
                match xml::attribute(tag, "ContentType").unwrap_or_default() {
                    kind if kind.contains("template") && kind.ends_with("main+xml") => package.extension = "xltx",
                    kind if kind.ends_with("sheet.macroEnabled.main+xml") => package.extension = "xlsm",
                    _ => {}
                }
                Ok(())
            })?;
        }
        Ok(Some(package).filter(|package| !package.tabs.is_empty()))
    }

    pub fn part(&self, kind: &str) -> Option<&str> {
        self.relations.iter().find(|relation| relation.kind == kind).map(|relation| relation.part.as_str())
    }
}
