using System.Collections.Immutable;

namespace TableCheck.Places.Compiled;

/// <summary>The way that some values take through a <see cref="Dispatch"/>. Of what the code computes, only truth values are kept.</summary>
/// <param name="Positions">The values, as positions in their <see cref="EnumValues"/>.</param>
/// <param name="At">The next instruction. In the end, the first one that does more than test.</param>
internal sealed record Way(List<int> Positions, int At)
{
    /// <summary>The latest first.</summary>
    public ImmutableStack<CompiledTest> Tests { get; init; } = [];

    /// <summary>The instruction that its last test sent it to.</summary>
    public int Exit { get; init; }

    /// <summary>What its last test gave, unless that was a branch.</summary>
    public bool? Result { get; init; }

    public MemberSet Values => MemberSet.At(Positions);

    /// <summary>What it has worked out for the code that follows: the top of its stack, or else what it stored last.</summary>
    public bool? Truth => Stack.IsEmpty ? Stores.FirstOrDefault()?.Truth : Stack.Peek().Truth;

    private ImmutableStack<Slot> Stack { get; init; } = [];

    // The latest first.
    private ImmutableStack<Slot> Stores { get; init; } = [];

    /// <summary>What is on the stack, counted from its top. Null if it is not known.</summary>
    public bool? Peek(int depth) => Stack.ElementAtOrDefault(depth)?.Truth;

    public bool? Load(int local) => Stores.FirstOrDefault(store => store.Local == local)?.Truth;

    public Way Push(bool? truth) => this with { Stack = Stack.Push(new(truth)) };

    /// <summary>It starts in the middle of a method, so its stack may have fewer.</summary>
    public Way Pop(int count) => count == 0 || Stack.IsEmpty ? this : (this with { Stack = Stack.Pop() }).Pop(count - 1);

    public Way Store(int local, bool? truth) => this with { Stores = Stores.Push(new(truth, local)) };

    private sealed record Slot(bool? Truth, int Local = 0);
}
