mod networks;
mod runs;
