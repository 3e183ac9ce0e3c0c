using TableCheck.Metadata;

namespace TableCheck.Prefilter;

/// <summary>The constant keys of the collection initialisers in one method.</summary>
internal sealed class InitialiserKeys(AssemblyImage image, FlowGraph graph, Sinks sinks)
{
    private const int UserString = 0x70;

    // By the instruction that made the dictionary; null once one of its keys has come twice.
    private readonly Dictionary<int, HashSet<string>?> keys = [];

    // The objects and constants that were last stored in locals, as a debug build does with those of an initialiser.
    private readonly Dictionary<int, AbstractValue> locals = [];

    public void NoteStore(int local, in AbstractValue value)
    {
        if (local != 0 && value.Kind is ValueKind.NewObject or ValueKind.Token)
            locals[local] = value;
    }

    /// <summary>What was stored in the local that a value was loaded from; else the value itself.</summary>
    public AbstractValue Behind(in AbstractValue value) => value.Local != 0 && locals.TryGetValue(value.Local, out var held) ? held : value;

    public void Add(in AbstractValue dictionary, in AbstractValue key)
    {
        var creation = (int)dictionary.Constant;
        if (!keys.TryGetValue(creation, out var earlier))
            keys[creation] = earlier = new(StringComparer.OrdinalIgnoreCase);
        var spelling = SpellingOf(Behind(key));
        // A local may hold another key on another way.
        graph.Fill(dictionary.Node, key.Local == 0 ? Fact.None : Fact.Repeats);
        if (spelling is not null && earlier?.Add(spelling) == true)
            return;
        graph.Fill(dictionary.Node, Fact.Repeats);
        if (spelling is not null && earlier is not null)
        {
            sinks.Repeat(creation);
            keys[creation] = null;
        }
    }

    public void EndMethod()
    {
        keys.Clear();
        locals.Clear();
    }

    // Null if it is no constant.
    private string? SpellingOf(in AbstractValue key) =>
        key.Kind switch
        {
            ValueKind.Token when key.Constant >> 24 == UserString => image.StringOf((int)key.Constant),
            ValueKind.Token or ValueKind.Integer => key.Constant.Invariant(),
            _ => null,
        };
}
