// Fills a column from one example.
package main

import (
	"context"
	"fmt"
	"log"

	"nsps"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	column := []string{"03/08/2022", "31/10/2016", "4/9/2018"}
	synthesizer, err := nsps.NewSynthesizer()
	check(err)
	defer synthesizer.Close()
	check(synthesizer.AddExample([]string{"27/04/2017"}, "2017-04-27"))
	for _, cell := range column {
		check(synthesizer.AddInput(cell))
	}

	program, err := synthesizer.Synthesize(context.Background())
	check(err)
	defer program.Close()
	results, err := program.RunColumns(column)
	check(err)
	for row, result := range results {
		fmt.Println(column[row], "->", result.Output)
	}
	description, err := program.Describe()
	check(err)
	fmt.Println(description)
}
