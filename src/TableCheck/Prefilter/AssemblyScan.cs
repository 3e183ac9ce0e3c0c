using System.Reflection.Metadata.Ecma335;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter.Signatures;

namespace TableCheck.Prefilter;

/// <summary>
/// A flow-insensitive data-flow analysis of a whole assembly. One pass over its IL builds a <see cref="FlowGraph"/> of how integers and
/// collections are assigned, and notes the <see cref="Sinks"/> that use them. Solving the graph gives each its <see cref="Facts"/>.
/// </summary>
internal sealed class AssemblyScan : IPrefilter
{
    private readonly AssemblyCode code;
    private readonly TokenSummaries summaries;
    private readonly FlowGraph graph;
    private readonly Sinks sinks;

    public AssemblyScan(AssemblyCode code)
    {
        (this.code, summaries, graph) = (code, new(code), new(code.Image.Reader));
        sinks = new(graph);
        var scan = new MethodScan(code.Image, summaries, graph, sinks);
        foreach (var method in code.Image.Reader.MethodDefinitions)
        {
            code.Cancellation.ThrowIfCancellationRequested();
            if (code.Image.BodyOf(method) is { } body)
                scan.Scan(MetadataTokens.GetToken(method), body);
        }
        graph.Solve();
    }

    public List<CodePoint> Instructions(Concern concern)
    {
        var noted = concern switch
        {
            Concern.Cast => sinks.Casts,
            Concern.RepeatedKey => sinks.Repeats,
            _ => sinks.Indexings,
        };
        List<CodePoint> points = [];
        for (var i = 0; i < noted.Count; i++)
        {
            if (
                MayBe(concern, noted[i])
                && PointAt(noted[i].Method, noted[i].At) is var point
                && !(points is [.., var last] && last == point)
            )
                points.Add(point);
        }
        return points;
    }

    public List<Member> Suspects()
    {
        List<Member> suspects = [];
        for (var node = 1; node <= graph.LastMember; node++)
        {
            ref readonly var member = ref summaries[graph.TokenAt(node)];
            var takesParameters = member.Count > (member.HasThis ? 1 : 0);

            // A key of an enum matters to [RequiresFullTables].
            var mayBeFaulty = member.Kind switch
            {
                CollectionKind.None => false,
                CollectionKind.Dictionary => graph[node].Has(Fact.Repeats) || member.Enum != 0,
                CollectionKind.Set => member.Enum != 0,
                _ => graph[node].MayBeUnfinished,
            };
            if (mayBeFaulty && !takesParameters && member.Role != Role.Variable)
                suspects.Add(code.Image.Definition(member.Definition));
        }
        return suspects;
    }

    public CollectionFacts FactsOf(Member table)
    {
        var token = TokenOf(table);
        var facts = graph[graph.NodeOf(token)];

        // A node that no value gets to is filled in some way that the scan does not see.
        var isTracked = summaries[token].Category is TypeCategory.Collection or TypeCategory.Generic && facts.LeastRows < int.MaxValue;
        return new(isTracked ? facts.LeastRows : 0, facts.MayBeUnfinished, facts.Has(Fact.Repeats));
    }

    public bool MayComeFromEnum(Member member) => graph[graph.NodeOf(TokenOf(member))].Has(Facts.AnyEnum);

    public List<Usage> CallsPassingEnum(MethodDef method, int position)
    {
        var count = summaries[method.Token].Count;
        if (position >= count)
            return code.Usages.CallsOf(method);
        return graph
            .CallsPassingEnum(graph.ArgumentsOf(method.Token, count) + position, PointAt)
            .ConvertAll(call => new Usage(call.Method, code.Of(call.Method)[call.At].Op, call.At));
    }

    private static int TokenOf(Member member) =>
        member switch
        {
            FieldDef field => field.Token,
            MethodDef method => method.Token,
            _ => ((PropertyDef)member).Getter!.Token,
        };

    private CodePoint PointAt(int method, int at) => new(code.Image.Method(MetadataTokens.MethodDefinitionHandle(method)), at);

    private bool MayBe(Concern concern, in Sink sink) =>
        concern switch
        {
            Concern.EnumIndex => graph.FactsOf(sink.Value).Has(Facts.AnyEnum),
            Concern.IndexPastTheEnd => MayBePastTheEnd(sink),
            Concern.Cast => graph.FactsOf(sink.Value).Has(Fact.CastFromEnum),
            _ => true,
        };

    private bool MayBePastTheEnd(in Sink read)
    {
        // In "for (var i = 7; i < count; i++)" the counter starts at a constant, but no constant says how far it goes.
        var variable = graph[read.Value.Node];
        var isUnbounded = (read.IsCounted || variable.Has(Fact.Varies)) && !variable.Has(Fact.Bounded);
        var rowsNeeded = (isUnbounded ? read.Value.Facts : graph.FactsOf(read.Value)).RowsNeeded;
        var table = graph.FactsOf(read.Table);
        var outermost = read.Table.Kind == ValueKind.Row ? graph[(int)read.Table.Constant] : table;
        return rowsNeeded > table.LeastRows && outermost.Has(Fact.Near);
    }
}
