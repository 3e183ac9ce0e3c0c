namespace Vm;

internal sealed record Instruction(OpCode Code, int Takes, Action<Machine, int> Run);

internal static class Instructions
{
    // The word for each instruction. A comment ties each row to its member, so the order is checked too.
    [TableFor(typeof(OpCode), Labels = true)]
    public static readonly string[] Words =
    [
        "push", // Push
        "+", // Add
        "-", // Subtract
        "*", // Multiply
        "/", // Divide
        "dup", // Duplicate
        ".", // Print
    ];

    [TableFor(typeof(OpCode), Key = nameof(Instruction.Code))]
    public static readonly Instruction[] All =
    [
        new(OpCode.Push, 0, (machine, operand) => machine.Push(operand)),
        new(OpCode.Add, 2, (machine, _) => machine.Push(machine.Pop() + machine.Pop())),
        new(OpCode.Subtract, 2, (machine, _) => machine.Push(-machine.Pop() + machine.Pop())),
        new(OpCode.Multiply, 2, (machine, _) => machine.Push(machine.Pop() * machine.Pop())),
        new(OpCode.Divide, 2, (machine, _) => machine.Divide()),
        new(OpCode.Duplicate, 1, (machine, _) => machine.Push(machine.Top)),
        new(OpCode.Print, 1, (machine, _) => machine.Print()),
    ];

    [SameLengthAs(nameof(Words))]
    public static ReadOnlySpan<byte> Cycles => [1, 1, 1, 3, 12, 1, 20];

    [StaticAssert("the assembler finds an instruction by its word")]
    public static bool WordsDiffer => Words.Distinct().Count() == Words.Length;

    /// <summary>An instruction in the low three bits, and its operand above them.</summary>
    public static int Encode(OpCode code, int operand)
    {
        StaticAssert.That((int)OpCode.Count <= 8, "an instruction has three bits");
        return (operand << 3) | (int)code;
    }
}
