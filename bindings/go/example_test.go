package nsps_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"nsps"
)

func Example() {
	synthesizer, err := nsps.NewSynthesizer()
	if err != nil {
		log.Fatal(err)
	}
	defer synthesizer.Close()
	if err := synthesizer.AddExample([]string{"27/04/2017"}, "April 27, 2017"); err != nil {
		log.Fatal(err)
	}
	program, err := synthesizer.Synthesize(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	defer program.Close()
	fmt.Println(program.Run("13/08/2022"))
	// Output: August 13, 2022 <nil>
}

func ExampleProgram_RunColumns() {
	program, err := nsps.ParseProgram("nsps 1 columns 1\nSubStr(Cell(0), End(Literal(\"@\"), 1), ConstPos(-1))")
	if err != nil {
		log.Fatal(err)
	}
	defer program.Close()
	results, err := program.RunColumns([]string{"ada@example.org", "nobody"})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range results {
		fmt.Printf("%q %v\n", result.Output, errors.Is(result.Err, nsps.ErrNoOutput))
	}
	// Output:
	// "example.org" false
	// "" true
}
