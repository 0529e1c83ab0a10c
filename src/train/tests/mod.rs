mod migration;
mod networks;
mod runs;
