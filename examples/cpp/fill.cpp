// Fills a column from one example.
#include <iostream>
#include <nsps.hpp>

int main() try {
  const std::string column[] = {"$1,380.50", "$6.49", "$2,450,900.15", "$731.62"};
  nsps::Synthesizer synthesizer;
  synthesizer.add_example({"$9,076.35"}, "9076.35");
  for (const auto &cell : column) synthesizer.add_input({cell});

  const nsps::Program program = synthesizer.synthesize();
  for (const auto &cell : column) std::cout << cell << " -> " << program.run({cell}).value_or("") << "\n";
  std::cout << program.describe() << "\n";
} catch (const nsps::Error &error) {
  std::cerr << "nsps: " << error.what() << "\n";
  return 1;
}
