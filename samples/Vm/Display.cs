namespace Vm;

/// <summary>The colours that results may be printed in. They are cast to the console's, so they must keep its values.</summary>
[SameValuesAs(typeof(ConsoleColor), Subset = true)]
internal enum Ink
{
    Green = 10,
    Cyan = 11,
    Yellow = 14,
}

internal static class Display
{
    // Each ink can be asked for, under at least one name.
    [TableFor(typeof(Ink))]
    private static readonly Dictionary<string, Ink> Inks = new()
    {
        ["green"] = Ink.Green,
        ["cyan"] = Ink.Cyan,
        ["yellow"] = Ink.Yellow,
        ["amber"] = Ink.Yellow,
    };

    public static void Print(string line)
    {
        if (Inks.TryGetValue(Environment.GetEnvironmentVariable("VM_INK") ?? "", out var ink))
            Console.ForegroundColor = (ConsoleColor)ink;
        Console.WriteLine(line);
        Console.ResetColor();
    }

    // No attribute says that this must name every member. The baseline shows that it did.
    public static string Trace(OpCode code) =>
        code switch
        {
            OpCode.Push or OpCode.Duplicate => "the stack grows",
            OpCode.Add or OpCode.Subtract or OpCode.Multiply or OpCode.Divide or OpCode.Print => "the stack shrinks",
            _ => "",
        };

    // The default arm turns off the compiler's warning about a missing member. The attribute brings it back.
    [TableFor(typeof(Fault))]
    public static string Hint(Fault fault) =>
        fault switch
        {
            Fault.UnknownWord => $"the words are {string.Join(' ', Instructions.Words[1..])}",
            Fault.StackEmpty or Fault.DivisionByZero => "operands come before their operator",
            _ => throw new ArgumentOutOfRangeException(nameof(fault)),
        };
}
