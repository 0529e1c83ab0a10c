import { type Table, widthOf } from "./table";

export interface Sample {
  hint: string;
  table: Table;
  others: [string, Table][];
  target: string;
  /** How many of its first rows have an example, after their last column. */
  examples: number;
}

function sheet(...lines: string[]): Table {
  const rows = lines.map((line) => line.split("|"));
  return { rows, width: widthOf(rows), top: 1, hasNames: true, delimiter: "," };
}

/** Each opening gets a copy to work in. */
function sample({ typed, ...rest }: Omit<Sample, "examples"> & { typed: string[] }): () => Sample {
  typed.forEach((text, row) => rest.table.rows[rest.table.top + row]?.push(text));
  return () => structuredClone({ ...rest, examples: typed.length });
}

export const SAMPLES: Record<string, () => Sample> = {
  Text: sample({
    hint: "The first badge was typed, and the grey ones follow from it. Type over any cell to teach it something else.",
    table: sheet(
      "Name|Joined",
      "Orla Ventham|2019-03-14",
      "Tobias Quenby|2021-11-02",
      "Clara Pellwick|2017-06-27",
      "Ines Marrowby|2023-01-09",
      "Hugo Eskell|2020-08-21",
      "Noor Dunmarsh|2018-12-05",
      "Anna Lise Fenwold|2022-04-30",
      "Émile Tarrant|2016-09-18",
      "Ivo Holloway|2024-02-12",
      "Priya Ashgrove|2015-07-07",
      "Callum Wexley|2021-05-25",
      "Mei Larkwood|2019-10-16",
    ),
    others: [],
    target: "Badge",
    typed: ["Ventham, O. (2019)"],
  }),
  Category: sample({
    hint: "Labels take a few more examples. Answer the row that it asks about, and it finds where each band ends.",
    table: sheet(
      "Parcel|Contents|Weight",
      "P-1041|Seed packets|0.4",
      "P-1042|Garden bench|31.5",
      "P-1043|Watering can|2.6",
      "P-1044|Gloves|1.7",
      "P-1045|Compost|18.0",
      "P-1046|Paving slabs|22.0",
      "P-1047|Twine|0.9",
      "P-1048|Hose reel|7.5",
      "P-1049|Bird bath|12.4",
      "P-1050|Lawn roller|44.0",
      "P-1051|Trowel|0.6",
      "P-1052|Wheelbarrow|15.2",
    ),
    others: [],
    target: "Send by",
    typed: ["Post", "Freight", "Courier", "Post", "Courier", "Freight"],
  }),
  Lookup: sample({
    hint: "The prices are in the other table. It found the key, and multiplies by the quantity.",
    table: sheet(
      "Order|Item|Quantity",
      "5301|TEA-2|3",
      "5302|MUG-1|4",
      "5303|JAM-7|2",
      "5304|TEA-2|10",
      "5305|POT-4|1",
      "5306|JAM-7|6",
      "5307|MUG-1|2",
      "5308|POT-4|3",
      "5309|TEA-2|5",
    ),
    others: [
      [
        "Prices",
        sheet(
          "Item|Description|Price",
          "JAM-7|Damson jam|3.85",
          "MUG-1|Stoneware mug|9.40",
          "POT-4|Teapot|24.95",
          "TEA-2|Loose tea|5.15",
        ),
      ],
    ],
    target: "Total",
    typed: ["15.45", "37.60"],
  }),
  "Running total": sample({
    hint: "Each balance adds the row's amount to those above it in the same account.",
    table: sheet(
      "Date|Account|Amount",
      "3 Jan|Roof fund|250",
      "5 Jan|Garden|80",
      "9 Jan|Roof fund|125",
      "14 Jan|Garden|-35",
      "20 Jan|Roof fund|410",
      "22 Jan|Library|60",
      "27 Jan|Garden|145",
      "2 Feb|Roof fund|-300",
      "6 Feb|Library|95",
      "11 Feb|Garden|20",
      "15 Feb|Roof fund|75",
      "19 Feb|Library|-40",
    ),
    others: [],
    target: "Balance",
    typed: ["250", "80", "375", "45"],
  }),
};
