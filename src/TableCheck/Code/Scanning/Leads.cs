using TableCheck.Metadata;

namespace TableCheck.Code.Scanning;

/// <summary>An instruction that may lead to a finding, depending on what the solved graph says of its operands.</summary>
internal struct Lead
{
    public int Method;
    public int At;
    public int Offset;

    /// <summary>The index is made from the counter of a loop around it.</summary>
    public bool IsCounted;

    /// <summary>The index, or the value that is used as an enum.</summary>
    public Sketch Value;

    /// <summary>The collection that is indexed.</summary>
    public Sketch Table;
}

/// <summary>What the scan notes for later, and the instruction that it is at.</summary>
internal sealed class Leads(FlowGraph graph, Arena arena)
{
    // The places that rows were stored in, each with the offset of the store. A loop around it takes it back.
    private readonly List<int> storeOffsets = [];
    private readonly List<int> storePlaces = [];

    public int Method { get; set; }

    public int At { get; set; }
    public int Offset { get; set; }

    /// <summary>The instructions that index a collection, other than those that fill an array as it is made.</summary>
    public Pages<Lead> Indexings { get; } = new(arena);

    /// <summary>The instructions that take an enum, and may be given something else.</summary>
    public Pages<Lead> Casts { get; } = new(arena);

    /// <summary>The instructions that make a dictionary whose initialiser seems to repeat a constant key.</summary>
    public Pages<Lead> Repeats { get; } = new(arena);

    public void Index(in Sketch table, in Sketch index) =>
        Indexings.Add() = new() { Method = Method, At = At, Offset = Offset, Table = table, Value = index };

    /// <summary>A place counts the loop that goes from this offset to the instruction at hand.</summary>
    public void NoteCounter(int place, int offset)
    {
        for (var i = Indexings.Count - 1; i >= 0 && Indexings[i].Method == Method && Indexings[i].Offset >= offset; i--)
            Indexings[i].IsCounted |= Indexings[i].Value.Source == place;
    }

    /// <summary>A value goes where the type mentions an enum.</summary>
    public void Use(in Sketch value, int wanted)
    {
        var keepsItsType = value.Enum == wanted && wanted != Tokens.EnumMention.Several && value.Source == 0;
        if (!keepsItsType && (value.Passage & Passage.Scaled) == 0 && (value.Enum != 0 || value.Source != 0))
            Casts.Add() = new() { Method = Method, At = At, Value = value.Enum == wanted && wanted > 0 ? value with { Enum = 0 } : value };
    }

    public void Repeat(int creation) => Repeats.Add() = new() { Method = Method, At = creation };

    public void StoreRow(int place)
    {
        storeOffsets.Add(Offset);
        storePlaces.Add(place);
    }

    /// <summary>Code that is not known is given the collection in a place.</summary>
    public void HandOver(int place)
    {
        StoreRow(place);
        Fill(place, Trait.Repeats);
    }

    /// <summary>A branch leads back to this offset.</summary>
    public void LoopFrom(int offset)
    {
        for (; storeOffsets.Count > 0 && storeOffsets[^1] >= offset; storePlaces.Pop())
            storeOffsets.Pop();
    }

    public void EndMethod()
    {
        for (; storeOffsets.Count > 0; storeOffsets.Pop())
            Fill(storePlaces.Pop(), Trait.Stored);
    }

    /// <summary>Notes what is done to the collection in a place.</summary>
    public void Fill(int place, Trait how) => graph[place].Flags |= place == 0 ? 0 : graph.IsField(place) ? (Trait)((int)how << Traits.ThroughField) : how;
}
