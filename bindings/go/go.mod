module nsps

go 1.19
