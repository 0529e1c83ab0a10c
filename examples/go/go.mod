module fill

go 1.19

require nsps v0.0.0

replace nsps => ../../bindings/go
