import { Status } from "../dist/index.js";

export const PARTS = {
  names: ["Part", "Qty"],
  rows: [
    ["p7", "1"],
    ["p3", "4"],
    ["p9", "2"],
    ["p3", "5"],
    ["p1", "3"],
  ],
};

export const STOCK = {
  names: ["Part", "Shelf"],
  rows: [
    ["p1", "Attic"],
    ["p3", "Basement"],
    ["p7", "Cellar"],
    ["p9", "Dock"],
  ],
};

export const SHELVES = ["Cellar", "Basement", "Dock", "Basement", "Attic"];

export const column = (...cells) => ({ names: ["Text"], rows: cells.map((cell) => [cell]) });

export const invalid = (message) => ({ name: "NspsError", status: Status.InvalidArgument, message });
