// A spreadsheet's fill key: it completes the column of the active cell.
#include <iostream>
#include <nsps_sheet.hpp>

using nsps::Cell;

// Gives the cells to write. A guess is left unwritten.
static std::vector<Cell> on_fill_key(const std::vector<Cell> &cells, uint32_t row, uint32_t column) {
  nsps::Sheet sheet;
  sheet.set_cells("Sheet1", cells);
  sheet.set_least_confidence(0.2);
  sheet.add_column("Sheet1", row, column);
  sheet.learn();
  std::cout << sheet.report(column).description << "\n";
  return sheet.changes();
}

int main() try {
  // A title, a header, two typed amounts, and a total.
  std::vector<Cell> cells{
      Cell::of_text(0, 0, "Orders in May"), Cell::of_text(2, 0, "Item"),   Cell::of_text(2, 1, "Qty"),
      Cell::of_text(2, 2, "Price"),         Cell::of_text(2, 3, "Amount"), Cell::of_number(3, 3, 7.5, "$0.00"),
      Cell::of_number(4, 3, 16.3, "$0.00"), Cell::of_text(7, 0, "Total"),  Cell::of_number(7, 1, 16)};
  const struct {
    const char *item;
    double quantity, price;
  } orders[] = {{"Twine", 3, 2.5}, {"Trowel", 2, 8.15}, {"Gloves", 7, 4.4}, {"Hose", 4, 12.25}};
  uint32_t row = 3;
  for (const auto &[item, quantity, price] : orders) {
    cells.insert(cells.end(), {Cell::of_text(row, 0, item), Cell::of_number(row, 1, quantity),
                               Cell::of_number(row, 2, price, "$0.00")});
    ++row;
  }

  for (const Cell &cell : on_fill_key(cells, 5, 3)) {
    std::cout << "D" << cell.row + 1 << " -> " << cell.number << " as " << cell.format << "\n";
  }
} catch (const nsps::Error &error) {
  std::cerr << "nsps: " << error.what() << "\n";
  return 1;
}
