using System.Reflection.Metadata.Ecma335;
using System.Runtime.CompilerServices;
using TableCheck.Code.Tokens;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code.Scanning;

/// <summary>
/// The places that integers and collections pass through (fields, results, parameters and locals), with an edge wherever one is assigned
/// to another. It knows nothing of the order of instructions.
/// Once it is solved, each place has the traits of every value that can get there.
/// </summary>
internal sealed class FlowGraph
{
    private readonly Pages<Place> places;
    private readonly Pages<Edge> edges;
    private readonly TokenTable<Link> firstParameters;
    private readonly int fields;

    // Stands for an argument that is a member of an enum, and was loaded from no place.
    private readonly int anyEnum;

    public FlowGraph(AssemblyImage image)
    {
        (places, edges, firstParameters) = (new(image.Arena), new(image.Arena), new(image));
        fields = image.Reader.FieldDefinitions.Count;
        LastMember = fields + image.Reader.MethodDefinitions.Count;
        // Zero is no place and no edge.
        Add(1 + LastMember);
        edges.Add();
        this[anyEnum = Add(1)].Flags = Trait.FromEnum;
    }

    /// <summary>The places from one to this are the fields, and then the results of the methods.</summary>
    public int LastMember { get; }

    public ref Traits this[int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref places[place].Traits;
    }

    /// <summary>The place of a field, or of a method's result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(int definition) => (definition & 0xFFFFFF) + (definition >> 24 == (int)MetadataTable.Field ? 0 : fields);

    public int TokenAt(int place) => place <= fields
        ? MetadataTokens.GetToken(MetadataTokens.FieldDefinitionHandle(place))
        : MetadataTokens.GetToken(MetadataTokens.MethodDefinitionHandle(place - fields));

    public bool IsField(int place) => place <= fields;

    /// <summary>The place of a method's first argument, which the others follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ArgumentsOf(int definition, int count)
    {
        ref var first = ref firstParameters[definition].Index;
        return first != 0 ? first : first = Add(count);
    }

    /// <summary>Makes so many places, and gives the first.</summary>
    public int Add(int count) => places.Add(count);

    public void Assign(in Sketch value, int place, Passage passage)
    {
        this[place].Join(passage == Passage.Plain ? value.OwnTraits : value.OwnTraits.After(passage));
        // A counter that is assigned to itself keeps its bound.
        if (value.Source != 0 && value.Source != place)
            Connect(value.Source, place, passage | value.Passage);
    }

    /// <summary>Assigns an argument to its parameter, and remembers which call it was.</summary>
    /// <param name="argument">The value.</param>
    /// <param name="parameter">Its place.</param>
    /// <param name="call">The number of the call in the <see cref="UsageIndex"/>.</param>
    public void Pass(in Sketch argument, int parameter, int call)
    {
        var first = edges.Count;
        Assign(argument, parameter, Passage.Far | Passage.Passed);
        if (argument.OwnTraits.Has(Trait.FromEnum))
            Connect(anyEnum, parameter, Passage.Far | Passage.Passed);
        for (var link = first; link < edges.Count; link++)
            edges[link].Call = call;
    }

    /// <summary>The calls that may pass a parameter a value with a trait, the latest first, once the graph is solved.</summary>
    public List<int> CallsPassing(int parameter, Trait trait)
    {
        List<int> calls = [];
        for (var link = places[parameter].FirstIn; link != 0; link = edges[link].NextIn)
        {
            ref var edge = ref edges[link];
            if (edge.Call != 0 && this[edge.From].After(edge.Passage).Has(trait) && !(calls is [.., var latest] && latest == edge.Call))
                calls.Add(edge.Call);
        }
        return calls;
    }

    /// <summary>A value that stands for both.</summary>
    public Sketch Join(in Sketch left, in Sketch right)
    {
        var joined = left.Source != 0 ? left : right;
        (joined.Traits, joined.Enum, joined.Passage) = (left.Traits, EnumMention.Join(left.Enum, right.Enum), left.Passage & right.Passage);
        joined.Traits.Join(right.Traits);
        joined.Form = left.Form == right.Form && left.Constant == right.Constant && left.Source == right.Source ? left.Form : Form.Any;
        if ((left.Source != 0 && right.Source != 0 && left.Source != right.Source) || left.Passage != right.Passage)
        {
            (joined.Source, joined.Passage) = (Add(1), Passage.Plain);
            Assign(left with { Enum = 0 }, joined.Source, Passage.Plain);
            Assign(right with { Enum = 0 }, joined.Source, Passage.Plain);
        }
        return joined;
    }

    /// <summary>All the traits of a value, once the graph is solved.</summary>
    public Traits TraitsOf(in Sketch value)
    {
        var traits = value.OwnTraits;
        traits.Join(this[value.Source].After(value.Passage));
        return traits;
    }

    /// <summary>What is done to a collection goes back to where it came from. Then every trait goes forward, up to a fixed point.</summary>
    public void Solve()
    {
        List<int> pending = [];
        for (var place = 1; place < places.Count; place++)
        {
            for (SpreadBack(place, pending); pending.Count > 0;)
                SpreadBack(pending.Pop(), pending);
        }
        for (var place = 1; place < places.Count; place++)
        {
            if (places[place].FirstOut == 0)
                continue;
            for (Spread(place, place, pending); pending.Count > 0;)
                Spread(pending.Pop(), place, pending);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Connect(int from, int to, Passage passage)
    {
        ref var source = ref places[from];
        ref var target = ref places[to];
        edges.Add() = new() { From = from, To = to, Passage = passage, NextOut = source.FirstOut, NextIn = target.FirstIn };
        source.FirstOut = target.FirstIn = edges.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SpreadBack(int place, List<int> pending)
    {
        var filling = this[place].Flags & Traits.Filling;
        // A field or result that is filled was so before it got there, or else says so as a trait of its own.
        for (var link = filling == 0 || place <= LastMember ? 0 : places[place].FirstIn; link != 0; link = edges[link].NextIn)
        {
            if (this[edges[link].From].Join(new() { Flags = filling }))
                pending.Add(edges[link].From);
        }
    }

    // A place after the last that was visited gets its turn anyway.
    private void Spread(int place, int visited, List<int> pending)
    {
        for (var link = places[place].FirstOut; link != 0; link = edges[link].NextOut)
        {
            ref var edge = ref edges[link];
            if (this[edge.To].Join(this[place].After(edge.Passage)) && edge.To <= visited)
                pending.Add(edge.To);
        }
    }

    private struct Place
    {
        public Traits Traits;
        public int FirstOut;
        public int FirstIn;
    }

    private struct Edge
    {
        public int From;
        public int To;
        public int NextOut;
        public int NextIn;
        public int Call;
        public Passage Passage;
    }
}
