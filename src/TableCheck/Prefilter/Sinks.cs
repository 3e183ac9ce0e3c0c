using TableCheck.IL;
using TableCheck.Prefilter.Signatures;

namespace TableCheck.Prefilter;

/// <summary>An instruction that may lead to a finding, depending on what the solved graph says of its operands.</summary>
internal struct Sink
{
    public int Method;
    public int At;
    public int Offset;

    /// <summary>The index is made from the counter of a loop around it.</summary>
    public bool IsCounted;

    /// <summary>The index, or the value that is used as an enum.</summary>
    public AbstractValue Value;

    /// <summary>The collection that is indexed.</summary>
    public AbstractValue Table;
}

/// <summary>The sinks that the scan has found, and the instruction that it is at.</summary>
internal sealed class Sinks(FlowGraph graph)
{
    // The stores into rows in this method, as far as no loop has been seen around them.
    private readonly List<RowStore> stores = [];

    public int Method { get; set; }

    public int At { get; set; }

    public int Offset { get; set; }

    /// <summary>This method lists an enum's values, so any of its indexes may count through them.</summary>
    public bool ListsEnum { get; set; }

    /// <summary>The instructions that index a collection, other than those that fill an array as it is made.</summary>
    public ChunkedList<Sink> Indexings { get; } = new();

    /// <summary>The instructions that take an enum, and may be given something else.</summary>
    public ChunkedList<Sink> Casts { get; } = new();

    /// <summary>The instructions that make a dictionary whose initialiser seems to repeat a constant key.</summary>
    public ChunkedList<Sink> Repeats { get; } = new();

    public void Index(in AbstractValue table, in AbstractValue index) =>
        Indexings.Add() = new()
        {
            Method = Method,
            At = At,
            Offset = Offset,
            Table = table,
            Value = index,
        };

    /// <summary>A variable counts the loop that goes from this offset to the instruction at hand.</summary>
    public void NoteCounter(int node, int offset)
    {
        for (var i = Indexings.Count - 1; i >= 0 && Indexings[i].Method == Method && Indexings[i].Offset >= offset; i--)
            Indexings[i].IsCounted |= Indexings[i].Value.Node == node;
    }

    /// <summary>A value goes into a variable, field or parameter whose type mentions an enum.</summary>
    public void UseAsEnum(in AbstractValue value, int wanted)
    {
        var isOfThatEnum = value.Enum == wanted && wanted != EnumMention.Several;
        if ((value.Transfer & Transfer.Arithmetic) == 0 && (value.Node != 0 || (value.Enum != 0 && !isOfThatEnum)))
            Casts.Add() = new()
            {
                Method = Method,
                At = At,
                Value = isOfThatEnum ? value with { Enum = 0 } : value,
            };
    }

    public void Repeat(int creation) => Repeats.Add() = new() { Method = Method, At = creation };

    public void StoreRow(int node) => stores.Add(new(Offset, node));

    /// <summary>A branch leads back to this offset. What a loop stores does not fill a table slot by slot.</summary>
    public void LoopFrom(int offset)
    {
        while (stores is [.., var last] && last.Offset >= offset)
            stores.Pop();
    }

    public void EndMethod()
    {
        for (var i = Indexings.Count - 1; ListsEnum && i >= 0 && Indexings[i].Method == Method; i--)
            Indexings[i].Value.Facts.Flags |= Fact.FromEnum;
        ListsEnum = false;
        while (stores.Count > 0)
            graph.Fill(stores.Pop().Node, Fact.Stored);
    }

    private sealed record RowStore(int Offset, int Node);
}
