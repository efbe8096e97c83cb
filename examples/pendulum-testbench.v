// Two plain memories round the exported Pendulum processor. It runs one thread, and gives the others bubbles.
//
//   lollipop build examples/pendulum.ts -o build/pendulum
//   lollipop asm PROGRAM -o build/code.hex --data build/data.hex
//   iverilog -o build/pendulum.vvp build/pendulum/design.v examples/pendulum-testbench.v
//   vvp build/pendulum.vvp +code=build/code.hex [+data=build/data.hex] [+start=N] [+finish=N] [+steps=N] [+round_trip]
//
// A program ends when it steps to the address `finish`, or comes to an empty word.

module pendulum_testbench;
  localparam INTERLEAVE = 4;
  localparam [4:0] EXCH = 5'b10011, BEZ = 5'b10100, RBEZ = 5'b10110;

  reg [19:0] code [0:4095];
  reg [11:0] memory [0:4095];

  reg clk = 0, rst = 0, enable = 0;
  reg [19:0] instruction = 0;
  reg [11:0] pc = 0, previous = 0, address = 0, data = 0;
  wire enable_out;
  wire [19:0] instruction_out;
  wire [11:0] pc_out, previous_out, address_out, data_out;

  pendulum processor (
    .clk(clk), .rst(rst),
    .instruction(instruction), .pc(pc), .previous(previous),
    .instruction_out(instruction_out), .pc_out(pc_out), .previous_out(previous_out),
    .enable(enable), .address(address), .data(data),
    .enable_out(enable_out), .address_out(address_out), .data_out(data_out)
  );

  // The thread's two addresses, while they are at instruction memory.
  reg [11:0] next, last;

  task clock; begin
    #1 clk = 1;
    #1 clk = 0;
  end endtask

  // Sends the inputs in, with bubbles behind them, until the outputs answer.
  task run_half; begin
    clock;
    {instruction, pc, previous, enable, address, data} = 0;
    repeat (INTERLEAVE - 1) clock;
  end endtask

  task issue(input [19:0] word); begin
    {instruction, pc, previous} = {word, next, last};
    run_half;
  end endtask

  task retire(input [11:0] word); begin
    {enable, address, data} = {enable_out, address_out, word};
    run_half;
  end endtask

  // One instruction of the program. It is moved out of memory, and the processor has to bring it back.
  task step; reg [11:0] word; begin
    issue(code[next]);
    code[next] = 0;
    word = data_out;
    if (enable_out) {word, memory[address_out]} = {memory[address_out], word};
    retire(word);
    if (code[previous_out] != 0) $fatal(1, "an instruction came back to address %0d, which is full", previous_out);
    code[previous_out] = instruction_out;
    {next, last} = {pc_out, previous_out};
  end endtask

  // The chip has no test pins. Its registers are reached by instructions that are not in the program.
  task exchange(input [2:0] register, inout [11:0] word); reg [11:0] given; begin
    issue({EXCH, register, register + 3'd1, 9'd0});
    {given, word} = {word, data_out};
    retire(given);
  end endtask

  // A jump through $0 with $1 at zero, which turns round as it leaves and not as it lands.
  task turn_round; reg [11:0] link, tested; begin
    {link, tested} = 0;
    exchange(0, link);
    exchange(1, tested);
    issue({RBEZ, 3'd0, 3'd1, 9'd0});
    retire(data_out);
    issue({BEZ, 3'd0, 3'd1, 9'd0});
    retire(data_out);
    exchange(1, tested);
    exchange(0, link);
    {next, last} = {last, next};
  end endtask

  task show; reg [11:0] word; integer i; begin
    $write("  registers");
    for (i = 0; i < 8; i = i + 1) begin
      word = 0;
      exchange(i, word);
      $write(" %0d", word);
      exchange(i, word);
    end
    $display;
    for (i = 0; i < 4096; i = i + 1) if (memory[i] != 0) $display("  memory[%0d] = %0d", i, memory[i]);
  end endtask

  reg [8*1024-1:0] file;
  integer start, finish, limit, steps, at;

  initial begin
    for (at = 0; at < 4096; at = at + 1) {code[at], memory[at]} = 0;
    if (!$value$plusargs("code=%s", file)) $fatal(1, "give the program as +code=FILE");
    $readmemh(file, code);
    if ($value$plusargs("data=%s", file)) $readmemh(file, memory);
    if (!$value$plusargs("start=%d", start)) start = 0;
    if (!$value$plusargs("finish=%d", finish)) finish = -1;
    if (!$value$plusargs("steps=%d", limit)) limit = 100000;

    rst = 1;
    clock;
    rst = 0;
    next = start;
    last = start - 1;
    for (steps = 0; code[next] != 0 && !(next == finish && last == finish - 1); steps = steps + 1) begin
      if (steps == limit) $fatal(1, "not finished after %0d instructions", limit);
      step;
    end
    $display("finished after %0d instructions", steps);
    show;

    if ($test$plusargs("round_trip")) begin
      turn_round;
      repeat (steps) step;
      $display("back at address %0d", last);
      show;
    end
    $finish;
  end
endmodule
