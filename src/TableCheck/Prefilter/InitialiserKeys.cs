using TableCheck.Metadata;

namespace TableCheck.Prefilter;

/// <summary>The constant keys of the collection initialisers in one method.</summary>
internal sealed class InitialiserKeys(AssemblyImage image, FlowGraph graph, Sinks sinks)
{
    private const int UserString = 0x70;

    // By the instruction that made the dictionary; null once one of its keys has come twice.
    private readonly Dictionary<int, HashSet<string>?> keys = [];

    public void Add(in AbstractValue dictionary, in AbstractValue key)
    {
        var creation = (int)dictionary.Constant;
        if (!keys.TryGetValue(creation, out var earlier))
            keys[creation] = earlier = new(StringComparer.OrdinalIgnoreCase);
        var spelling = SpellingOf(key);
        if (spelling is not null && earlier?.Add(spelling) == true)
            return;
        graph.Fill(dictionary.Node, Fact.Repeats);
        if (spelling is not null && earlier is not null)
        {
            sinks.Repeat(creation);
            keys[creation] = null;
        }
    }

    public void EndMethod() => keys.Clear();

    // Null if it is no constant.
    private string? SpellingOf(in AbstractValue key) => key.Kind switch
    {
        ValueKind.Token when key.Constant >> 24 == UserString => image.StringOf((int)key.Constant),
        ValueKind.Token or ValueKind.Integer => key.Constant.Invariant(),
        _ => null,
    };
}
