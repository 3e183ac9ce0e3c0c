using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Memory;

/// <summary>One activation of a method. Its slots are its arguments and then its locals.</summary>
internal sealed class Frame : HeapObject
{
    private readonly int argumentCount;
    private readonly int localCount;
    private Cell[] stack = new Cell[4];
    private Site? lastSite;

    public Frame(Heap heap, MethodCode code, MethodRef method, Value[] arguments, Frame? caller)
        : base(heap, arguments.Length + code.Locals.Length)
    {
        (Code, Method, Arguments, Caller, argumentCount) = (code, method, arguments, caller, arguments.Length);
        localCount = code.Locals.Length;
        for (var i = 0; i < arguments.Length; i++)
            Put(i, arguments[i]);
    }

    public MethodCode Code { get; }

    public MethodRef Method { get; }

    /// <summary>As they were passed.</summary>
    public Value[] Arguments { get; }

    public Frame? Caller { get; }

    /// <summary>It is the method that the run is about, not one that this or the library calls.</summary>
    public bool IsRoot { get; init; }

    /// <summary>How many of the calls that led here were made after the budget was spent.</summary>
    public int DepthPastBudget { get; init; }

    /// <summary>The instructions that it has run since the budget was spent.</summary>
    public int StepsPastBudget { get; set; }

    /// <summary>The instruction that runs next, or is running.</summary>
    public int At { get; set; }

    /// <summary>The furthest instruction that has run.</summary>
    public int Furthest { get; set; }

    /// <summary>What locals hold at first, when the method is entered part-way.</summary>
    public Unknown? Past { get; init; }

    /// <summary>The type named by a <c>constrained.</c> prefix, for the call that follows it.</summary>
    public TypeSig? Constraint { get; set; }

    /// <summary>How many undecided branches were open when it was called.</summary>
    public int ForksBefore { get; init; }

    /// <summary>A loop or a library method calls it, perhaps many times.</summary>
    public bool IsRepeated { get; init; }

    /// <summary>The branches taken since the run passed a limit.</summary>
    public HashSet<int> BranchesSinceLimit => field ??= [];

    public int Height { get; private set; }

    public bool IsInLoop => IsRepeated || (At < Code.Exit && Code.IsInLoop(At));

    public Site Site => lastSite?.At == At ? lastSite : lastSite = new(Code.Method, At, IsInLoop);

    public Value[] Stack
    {
        get => Peek(Height);
        set
        {
            Height = 0;
            foreach (var item in value)
                Push(item);
        }
    }

    public override Value? Initial(int slot) => Past ?? Constants.Default(Resolve(Code.Locals[slot - argumentCount]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(in Instruction instruction) =>
        instruction.Op >= ILOpCode.Ldloc
            ? (instruction.Operand < localCount ? argumentCount + instruction.Operand : throw NoVariable())
            : (instruction.Operand < argumentCount ? instruction.Operand : throw NoVariable());

    public TypeSig Resolve(TypeSig type) => type.Substitute(Method.Owner.Arguments, Method.TypeArguments);

    public TypeSig TypeOperand() => Resolve(Code.TypeAt(At));

    public FieldRef FieldOperand() => Code.FieldAt(At).Substitute(Method.Owner.Arguments, Method.TypeArguments);

    public MethodRef MethodOperand() => Code.MethodAt(At).Substitute(Method.Owner.Arguments, Method.TypeArguments);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(Value value)
    {
        if (Height == stack.Length)
            Grow();
        stack[Height++].Value = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Value Pop() => Height > 0 ? stack[--Height].Value! : throw Unbalanced();

    /// <summary>A copy of the values on top of the stack, the deepest first.</summary>
    public Value[] Peek(int count)
    {
        var values =
            count == 0 ? []
            : (uint)count <= (uint)Height ? new Value[count]
            : throw Unbalanced();
        for (var i = 0; i < count; i++)
            values[i] = stack[Height - count + i].Value!;
        return values;
    }

    public Value[] Pop(int count)
    {
        var values = Peek(count);
        Height -= count;
        return values;
    }

    /// <summary>Pops values without copying them. They are good until the next push.</summary>
    public Operands Take(int count) => (uint)count <= (uint)Height ? new(stack, Height -= count, count) : throw Unbalanced();

    private static BadImageFormatException Unbalanced() => new("A method's IL takes more from the stack than it holds.");

    private static BadImageFormatException NoVariable() => new("A variable does not exist.");

    private void Grow() =>
        stack =
            Height <= ushort.MaxValue
                ? Cell.Resized(stack, 2 * Height)
                : throw new BadImageFormatException("A method's IL overflows its stack.");
}
