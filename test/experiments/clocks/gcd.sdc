create_clock -name core_clock -period 0.6 [get_ports clk]
