using Vm;

var machine = new Machine();
foreach (var word in args.Length > 0 ? args : ["6", "dup", "*", "7", "+", "."])
    machine.Run(Assemble(word));
Console.WriteLine($"{machine.Cycles} cycles");

static int Assemble(string word) =>
    int.TryParse(word, out var number) ? Instructions.Encode(OpCode.Push, number)
    : Array.IndexOf(Instructions.Words, word) is >= 0 and var code ? Instructions.Encode((OpCode)code, 0)
    : throw Machine.Fail(Fault.UnknownWord);
