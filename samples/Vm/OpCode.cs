namespace Vm;

/// <summary>The instructions of a small stack machine. Every table that this enum indexes must have them all.</summary>
[RequiresFullTables]
internal enum OpCode : byte
{
    Push,
    Add,
    Subtract,
    Multiply,
    Divide,
    Duplicate,
    Print,
    Count,
}

[Flags]
internal enum Status
{
    None = 0,
    Zero = 1,
    Negative = 2,
    Odd = 4,
}

internal enum Fault
{
    UnknownWord = 100,
    StackEmpty = 200,
    DivisionByZero = 201,
}
