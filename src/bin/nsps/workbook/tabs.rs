//! A workbook's sheets.

#[derive(Clone, Default)]
pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
    pub is_active: bool,
    /// The column of its active cell.
    pub active_column: Option<u32>,
}

impl Tab {
    pub fn is_named(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.to_lowercase()
    }
}
