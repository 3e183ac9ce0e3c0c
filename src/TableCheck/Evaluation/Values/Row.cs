using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>The instruction that wrote a row or made an array.</summary>
/// <param name="Method">The method that it is in.</param>
/// <param name="At">Its number there.</param>
/// <param name="IsRepeated">A loop runs it, so it does not stand for one row that the user wrote out.</param>
internal sealed record Site(MethodDef Method, int At, bool IsRepeated);

/// <summary>A row of a collection, and where it came from.</summary>
internal class Row(Value content, Site? site) : Value
{
    public Value Content => content;

    /// <summary>For a blank row, where its array was made.</summary>
    public Site? Site => site;

    /// <summary>Nothing was ever stored here.</summary>
    public bool IsBlank { get; init; }

    public override bool ReachesHeap => content.ReachesHeap;

    public override IEnumerable<Value> Parts => [content];
}

/// <summary>A row of a dictionary or set.</summary>
internal sealed class Entry(Value key, Value content, Site? site) : Row(content, site)
{
    public Value Key => key;

    /// <summary>Equal for equal keys; null if the key cannot be compared.</summary>
    public string? Identity { get; init; }

    /// <summary>Its position among the entries that were written out; -1 if it was copied from another table.</summary>
    public int Ordinal { get; init; }

    public override bool ReachesHeap => key.ReachesHeap || Content.ReachesHeap;

    public override IEnumerable<Value> Parts => [key, Content];

    public Entry With(Value spelling, Value changed) => new(spelling, changed, Site) { Identity = Identity, Ordinal = Ordinal };
}

/// <summary>A key that was given again, and the repeats before it.</summary>
internal sealed class Repeat(Entry second, bool throws, Repeat? previous) : Value
{
    public Entry Second => second;

    /// <summary>The row that it takes the place of.</summary>
    public Entry? First { get; init; }

    /// <summary>At run time the initialiser fails here, instead of dropping one of the two rows.</summary>
    public bool Throws => throws;

    public Repeat? Previous => previous;

    /// <summary>The repeats of a collection, in the order in which they were given.</summary>
    public static List<Repeat> In(Collection? collection)
    {
        List<Repeat> repeats = [];
        for (var repeat = collection?[Slot.Repeats] as Repeat; repeat is not null; repeat = repeat.Previous)
            repeats.Add(repeat);
        repeats.Reverse();
        return repeats;
    }
}

/// <summary>Rows that are bytes in the assembly, decoded when they are read.</summary>
internal sealed class Blob(PEMemoryBlock data, PrimitiveTypeCode type, Site site) : Value
{
    public Site Site => site;

    public Row RowAt(int index)
    {
        if ((index + 1L) * type.Size() > data.Length)
            throw new BadImageFormatException("An initialiser's data is cut short.");
        var reader = data.GetReader(index * type.Size(), type.Size());
        return new(Constants.Of(reader.ReadNumber(type), TypeSig.Of(type)), site);
    }
}
