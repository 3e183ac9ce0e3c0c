namespace Vm;

internal sealed class Machine
{
    private const int Depth = 16;

    [TableFor(typeof(Fault), Unique = true)]
    private static readonly FrozenDictionary<Fault, string> Messages = new Dictionary<Fault, string>
    {
        [Fault.UnknownWord] = "no such word",
        [Fault.StackEmpty] = "too few values on the stack",
        [Fault.DivisionByZero] = "division by zero",
    }.ToFrozenDictionary();

    [TableLength(Depth)]
    private readonly int[] stack = new int[Depth];

    private int height;

    public int Cycles { get; private set; }

    public int Top => stack[height - 1];

    [TableFor(typeof(Status), Index = TableIndex.Bit)]
    private static ReadOnlySpan<char> Letters => "ZNO";

    public static InvalidOperationException Fail(Fault fault) => new($"E{(int)fault}: {Messages[fault]}; {Display.Hint(fault)}");

    public void Push(int value) => stack[height++] = value;

    public int Pop() => stack[--height];

    public void Divide()
    {
        var divisor = Pop();
        Push(divisor == 0 ? throw Fail(Fault.DivisionByZero) : Pop() / divisor);
    }

    public void Print()
    {
        var status = (Top == 0 ? Status.Zero : 0) | (Top < 0 ? Status.Negative : 0) | (Top % 2 != 0 ? Status.Odd : 0);
        var flags = Enumerable.Range(0, Letters.Length).Select(bit => status.HasFlag((Status)(1 << bit)) ? Letters[bit] : '-');
        Display.Print($"{Pop()} [{string.Concat(flags)}]");
    }

    public void Run(int encoded)
    {
        var code = (OpCode)(encoded & 7);
        var instruction = Instructions.All[(int)code];
        if (height < instruction.Takes)
            throw Fail(Fault.StackEmpty);
        instruction.Run(this, encoded >> 3);
        Cycles += Instructions.Cycles[(int)code];
    }
}
