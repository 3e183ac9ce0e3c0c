using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Code.Tokens;
using TableCheck.Metadata;

namespace TableCheck.Code.Scanning;

/// <summary>A read of <c>field[(int)member]</c> that is in range for every member.</summary>
internal sealed record PlainRead(FieldDef Field, EnumInfo Enum);

/// <summary>
/// The one pass over all of an assembly's IL. It notes who uses each member, and sketches how integers and collections flow,
/// so that later stages decode and evaluate only where a finding could come from.
/// <para>
/// It is an abstract interpretation with a small lattice (<see cref="Traits"/>), which makes no object for an instruction and decodes no type.
/// It decides nothing. What stays true is that it errs only towards looking closer: with <see cref="IsExhaustive"/> it lets everything
/// through, and the tests compare the findings of the two.
/// </para>
/// </summary>
internal sealed class AssemblyScan
{
    private const int CancellationInterval = 64;

    private readonly AssemblyImage image;
    private readonly MethodBodies bodies;
    private readonly Summaries summaries;
    private readonly FlowGraph graph;
    private readonly Leads leads;

    public AssemblyScan(AssemblyImage image, MethodBodies bodies, Summaries summaries, CancellationToken cancellation)
    {
        (this.image, this.bodies, this.summaries, graph, Usages) = (image, bodies, summaries, new(image), new(image));
        leads = new(graph, image.Arena);
        var scan = new MethodScan(image, summaries, graph, leads, Usages);
        var (reader, first) = (image.Reader, MetadataTokens.GetToken(MetadataTokens.MethodDefinitionHandle(1)));
        for (int token = first, end = first + reader.MethodDefinitions.Count; token < end; token++)
        {
            if (token % CancellationInterval == 0)
                cancellation.ThrowIfCancellationRequested();
            if (MethodDef.AddressOfIL(reader.GetMethodDefinition(MetadataTokens.MethodDefinitionHandle(token))) is not 0 and var address)
                scan.Scan(token, bodies.IL(address, out var locals), locals);
        }
        graph.Solve();
    }

    public UsageIndex Usages { get; }

    /// <summary>Answer every question with "look closer".</summary>
    public bool IsExhaustive { get; init; }

    /// <summary>The instructions that index a collection, in the order of the assembly.</summary>
    public int IndexingCount => leads.Indexings.Count;

    public CodePoint Indexing(int number) => PointOf(leads.Indexings[number]);

    public int MethodOfIndexing(int number) => leads.Indexings[number].Method;

    /// <summary>The number of the first that is in this method or a later one.</summary>
    public int FirstIndexingFrom(MethodDef method)
    {
        var (low, high) = (0, IndexingCount);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = MethodOfIndexing(middle) < method.Token ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    public bool MayBeByEnum(int number) => IsExhaustive || graph.TraitsOf(leads.Indexings[number].Value).Has(Traits.AnyEnum);

    /// <summary>Whether the integer that a field holds, or that a method gives, may have been made from an enum.</summary>
    public bool MayBeFromEnum(Member member) => IsExhaustive || graph[graph.PlaceOf(TokenOf(member))].Has(Traits.AnyEnum);

    /// <summary>The calls of a method that may give one of its integer parameters such a value, in the order of the assembly.</summary>
    public List<Usage> CallsPassingEnum(MethodDef method, int position)
    {
        var count = summaries[method.Token].Count;
        if (IsExhaustive || position >= count)
            return Usages.CallsOf(method);
        var (numbers, calls) = (graph.CallsPassing(graph.ArgumentsOf(method.Token, count) + position, Trait.GivenEnum), new List<Usage>());
        while (numbers.Count > 0)
            calls.Add(Usages.UsageAt(numbers.Pop()));
        return calls;
    }

    /// <summary>Null unless the instruction loads a row of a field's array, by a member of an own enum as it is, and has a row for each.</summary>
    public PlainRead? AsPlainRead(int number)
    {
        ref var lead = ref leads.Indexings[number];
        if (IsExhaustive || lead.Table.Form != Form.Loaded || lead.Value is not { Source: 0, Passage: Passage.Plain, Enum: > 0 and var token }
            || token >> 24 != (int)HandleKind.TypeDefinition || image.TypeOf(token).Enum is not { } info)
            return null;
        return info.IsWithin(graph.TraitsOf(lead.Table).LeastRows)
            ? new(image.Field(MetadataTokens.FieldDefinitionHandle(graph.TokenAt(lead.Table.Source))), info)
            : null;
    }

    /// <summary>Whether the index may be a constant, or a counter with a constant bound.</summary>
    public bool MayBeFixed(int number) => IsExhaustive || ReachOf(leads.Indexings[number]) > 0;

    /// <summary>Whether it may be such an index, and past the end.</summary>
    public bool MayBePastTheEnd(int number)
    {
        ref var lead = ref leads.Indexings[number];
        return IsExhaustive || (ReachOf(lead) is > 0 and var reach && graph.TraitsOf(lead.Table) is var table && reach > table.LeastRows
            && (lead.Table.Form == Form.Row ? graph[lead.Table.Constant] : table).Has(Trait.Visible));
    }

    /// <summary>The field or getter that the collection comes straight from, if it does.</summary>
    public Member? MemberIndexedBy(int number) => !IsExhaustive && leads.Indexings[number].Table is { Passage: Passage.Far, Source: > 0 and var place }
        && place <= graph.LastMember && summaries[graph.TokenAt(place)].Role is Role.None or Role.Dispatches
        ? image.Definition(graph.TokenAt(place))
        : null;

    /// <summary>The instructions that take an enum, and may be given another.</summary>
    public List<CodePoint> Casts() => PointsOf(leads.Casts, needed: Trait.CastFromEnum);

    /// <summary>The instructions that make a dictionary whose initialiser seems to repeat a constant key.</summary>
    public List<CodePoint> RepeatingInitialisers() => PointsOf(leads.Repeats, needed: Trait.None);

    /// <summary>What may be true of the collection that a field holds or a method gives.</summary>
    public Traits Of(Member member)
    {
        var token = TokenOf(member);
        var (traits, isTracked) = (graph[graph.PlaceOf(token)], summaries[token].Sort is Sort.Collection or Sort.Parameter);
        // A place that no value gets to is filled in some way that the scan does not see.
        return IsExhaustive ? Traits.Anything : isTracked && traits.LeastRows < int.MaxValue ? traits : traits with { LeastRows = 0 };
    }

    /// <summary>The fields and methods whose collections may have a finding although no read leads to them.</summary>
    public List<Member> Suspects()
    {
        List<Member> suspects = [];
        for (var place = 1; place <= graph.LastMember; place++)
        {
            var (traits, token) = (graph[place].After(Passage.Plain), graph.TokenAt(place));
            if (traits.LeastRows == int.MaxValue || summaries[token] is not { Sort: Sort.Collection, Role: not Role.Variable } member
                || member.Count > (member.HasThis ? 1 : 0))
                continue;
            var mayBeFaulty = member.Kind switch
            {
                CollectionKind.None => false,
                CollectionKind.Dictionary => traits.Has(Trait.Repeats) || member.Enum != 0,
                CollectionKind.Set => member.Enum != 0,
                _ => traits.Has(Trait.Blank) && traits.Has(Trait.Stored),
            };
            if (mayBeFaulty && !(member.HasThis && DependsOnObject(token)))
                suspects.Add(image.Definition(token));
        }
        return suspects;
    }

    private static int TokenOf(Member member) =>
        member switch { FieldDef field => field.Token, MethodDef method => method.Token, _ => ((PropertyDef)member).Getter!.Token };

    private int ReachOf(in Lead lead)
    {
        var variable = graph[lead.Value.Source];
        var isUnbounded = (lead.IsCounted || variable.Has(Trait.Varies)) && !variable.Has(Trait.Bounded);
        return (isUnbounded ? lead.Value.Traits : graph.TraitsOf(lead.Value)).Reach;
    }

    // Of an object's methods, only a getter can be a table of its own, and only if it uses nothing of the object.
    private bool DependsOnObject(int token)
    {
        var method = image.Reader.GetMethodDefinition(MetadataTokens.MethodDefinitionHandle(token));
        return !MethodDef.IsSpecialRow(method) || MethodDef.AddressOfIL(method) == 0
            || bodies.IL(method) is [(byte)ILOpCode.Ldarg_0, ..];
    }

    private CodePoint PointOf(in Lead lead) => new(image.Method(MetadataTokens.MethodDefinitionHandle(lead.Method)), lead.At);

    private List<CodePoint> PointsOf(Pages<Lead> noted, Trait needed)
    {
        List<CodePoint> points = [];
        for (var i = 0; i < noted.Count; i++)
        {
            var isRepeated = points.Count > 0 && points[^1].At == noted[i].At && points[^1].Method.Token == noted[i].Method;
            if (!isRepeated && (IsExhaustive || needed == Trait.None || graph.TraitsOf(noted[i].Value).Has(needed)))
                points.Add(PointOf(noted[i]));
        }
        return points;
    }
}
