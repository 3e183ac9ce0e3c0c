using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.IL;

namespace TableCheck.Prefilter;

/// <summary>
/// A node for each field, result, parameter, local and allocation, and an edge wherever one is assigned to another.
/// It knows nothing of the order of instructions. Once it is solved, each node has the facts of every value that can get there.
/// </summary>
internal sealed class FlowGraph
{
    private readonly ChunkedList<Node> nodes = new();
    private readonly ChunkedList<Edge> edges = new();
    private readonly int[] firstArguments;
    private readonly int fields;

    // Stands for an argument that is of an enum itself, and so needs no node to say so.
    private readonly int anyEnum;

    public FlowGraph(MetadataReader reader)
    {
        (fields, firstArguments) = (reader.FieldDefinitions.Count, new int[reader.MethodDefinitions.Count + 1]);
        LastMember = fields + reader.MethodDefinitions.Count;

        // Zero is no node and no edge.
        Add(1 + LastMember);
        edges.Add();
        this[anyEnum = Add(1)].Flags = Fact.FromEnum;
    }

    /// <summary>The nodes from one to this are the fields, and then the results of the methods.</summary>
    public int LastMember { get; }

    public ref Facts this[int node] => ref nodes[node].Facts;

    /// <summary>The node of a field, or of a method's result.</summary>
    public int NodeOf(int definition) => (definition & 0xFFFFFF) + (definition >> 24 == (int)MetadataTable.Field ? 0 : fields);

    public int TokenAt(int node) =>
        node <= fields
            ? MetadataTokens.GetToken(MetadataTokens.FieldDefinitionHandle(node))
            : MetadataTokens.GetToken(MetadataTokens.MethodDefinitionHandle(node - fields));

    /// <summary>The node of a method's first argument, which the others follow.</summary>
    public int ArgumentsOf(int definition, int count)
    {
        ref var first = ref firstArguments[definition & 0xFFFFFF];
        return first != 0 ? first : first = Add(count);
    }

    /// <summary>Makes so many nodes, and gives the first.</summary>
    public int Add(int count) => nodes.Add(count);

    /// <summary>Notes what is done to the collection in a node.</summary>
    public void Fill(int node, Fact how) => this[node].Flags |= node == 0 ? Fact.None : how;

    /// <summary>The value goes where the scan does not follow it, so if it is a collection, it may be filled there.</summary>
    public void Escape(in AbstractValue value) => Fill(value.Node, Facts.Filled);

    public void Assign(in AbstractValue value, int node, Transfer transfer)
    {
        this[node].Join(transfer == Transfer.Copy ? value.OwnFacts : value.OwnFacts.After(transfer));

        // With no edge for "i = i + 1", a counter keeps its bound.
        if (value.Node != 0 && value.Node != node)
            Connect(value.Node, node, transfer | value.Transfer);
    }

    /// <summary>Assigns an argument to its parameter, and remembers the call: its method's token, and its number there.</summary>
    public void Pass(in AbstractValue argument, int parameter, int caller, int at)
    {
        const Transfer Passing = Transfer.LeavesMethod | Transfer.IntoParameter;
        var first = edges.Count;
        Assign(argument, parameter, Passing);
        if (argument.OwnFacts.Has(Fact.FromEnum))
            Connect(anyEnum, parameter, Passing);
        for (var link = first; link < edges.Count; link++)
            (edges[link].Caller, edges[link].At) = (caller, at);
    }

    /// <summary>The calls that may pass an enum to a parameter, in the order of the assembly, once the graph is solved.</summary>
    public List<CodePoint> CallsPassingEnum(int parameter, Func<int, int, CodePoint> pointAt)
    {
        List<CodePoint> calls = [];
        for (var link = nodes[parameter].FirstIn; link != 0; link = edges[link].NextIn)
        {
            ref var edge = ref edges[link];
            if (edge.Caller != 0 && this[edge.From].After(edge.Transfer).Has(Fact.GivenEnum))
                calls.Add(pointAt(edge.Caller, edge.At));
        }
        calls.Reverse();
        return [.. calls.Distinct()];
    }

    /// <summary>A value that stands for both.</summary>
    public AbstractValue Join(in AbstractValue left, in AbstractValue right)
    {
        var joined = left.Node != 0 ? left : right;
        (joined.Facts, joined.Transfer) = (left.Facts, left.Transfer & right.Transfer);
        joined.Facts.Join(right.Facts);
        joined.Enum = Signatures.EnumMention.Join(left.Enum, right.Enum);
        if (left.Kind != right.Kind || left.Constant != right.Constant || left.Node != right.Node)
        {
            joined.Kind = ValueKind.Any;
            joined.Facts.Flags |= left.Kind == ValueKind.Row || right.Kind == ValueKind.Row ? Fact.Near : Fact.None;
        }
        if ((left.Node != 0 && right.Node != 0 && left.Node != right.Node) || left.Transfer != right.Transfer)
        {
            (joined.Node, joined.Transfer) = (Add(1), Transfer.Copy);
            Assign(left with { Enum = 0 }, joined.Node, Transfer.Copy);
            Assign(right with { Enum = 0 }, joined.Node, Transfer.Copy);
        }
        return joined;
    }

    /// <summary>All the facts of a value, once the graph is solved.</summary>
    public Facts FactsOf(in AbstractValue value)
    {
        var facts = value.OwnFacts;
        facts.Join(this[value.Node].After(value.Transfer));
        return facts;
    }

    /// <summary>
    /// Filling goes backwards first: after <c>var view = rows; view[0] = x;</c> it is <c>rows</c> that has been filled.
    /// Then every fact goes forwards, up to a fixed point.
    /// </summary>
    public void Solve()
    {
        List<int> pending = [];
        for (var node = 1; node < nodes.Count; node++)
        {
            for (SpreadBack(node, pending); pending.Count > 0; )
                SpreadBack(pending.Pop(), pending);
        }
        for (var node = 1; node < nodes.Count; node++)
        {
            for (Spread(node, node, pending); pending.Count > 0; )
                Spread(pending.Pop(), node, pending);
        }
    }

    private void Connect(int from, int to, Transfer transfer)
    {
        edges.Add() = new()
        {
            From = from,
            To = to,
            Transfer = transfer,
            NextOut = nodes[from].FirstOut,
            NextIn = nodes[to].FirstIn,
        };
        nodes[from].FirstOut = nodes[to].FirstIn = edges.Count - 1;
    }

    private void SpreadBack(int node, List<int> pending)
    {
        var filled = new Facts { Flags = this[node].Flags & Facts.Filled };
        for (var link = filled.Flags == Fact.None ? 0 : nodes[node].FirstIn; link != 0; link = edges[link].NextIn)
        {
            if (this[edges[link].From].Join(filled))
                pending.Add(edges[link].From);
        }
    }

    // A node after the last that was visited gets its turn anyway.
    private void Spread(int node, int lastVisited, List<int> pending)
    {
        for (var link = nodes[node].FirstOut; link != 0; link = edges[link].NextOut)
        {
            ref var edge = ref edges[link];
            if (this[edge.To].Join(this[node].After(edge.Transfer)) && edge.To <= lastVisited)
                pending.Add(edge.To);
        }
    }

    private struct Node
    {
        public Facts Facts;
        public int FirstOut;
        public int FirstIn;
    }

    private struct Edge
    {
        public int From;
        public int To;
        public int NextOut;
        public int NextIn;
        public int Caller;
        public int At;
        public Transfer Transfer;
    }
}
