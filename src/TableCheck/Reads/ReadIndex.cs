using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;
using TableCheck.Reads.Links;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>
/// The tables of an assembly, each with its reads. It starts from each indexing instruction that the prefilter lets through, and follows
/// the index and then the collection backwards. Nothing is evaluated, so a table that is complete costs no more than this link.
/// </summary>
internal sealed class ReadIndex
{
    private readonly AssemblyCode code;
    private readonly Action<Member, Action> guard;
    private readonly HashSet<CodePoint> linkedAsFixed = [];
    private readonly HashSet<MethodDef> completed = [];
    private readonly IndexTracer indexes;
    private readonly FixedIndexes fixedIndexes;
    private readonly TableTracer tables;

    public ReadIndex(AssemblyCode code, IPrefilter prefilter, List<Annotation> annotations, Action<Member, Action> guard)
    {
        (this.code, this.guard, Candidates) = (code, guard, new(code, prefilter, annotations));
        (indexes, fixedIndexes, tables) = (new(code, prefilter), new(code), new(code, Candidates));
        prefilter.Instructions(Concern.IndexPastTheEnd).ForEach(LinkFixed);
        foreach (var point in prefilter.Instructions(Concern.EnumIndex))
            ForEachSite(point, LinkByEnum);
    }

    public Candidates Candidates { get; }

    /// <summary>The reads by an enum whose table could not be followed within the limits.</summary>
    public List<Read> Lost { get; } = [];

    /// <summary>
    /// A constant index that is plainly in range is not linked unasked. This links those of one table, to name its readers.
    /// </summary>
    /// <param name="table">The table.</param>
    /// <param name="inConstructors">Only the reads in those are needed.</param>
    public void CompleteReads(Candidate table, bool inConstructors = false)
    {
        // A rule may be going through the reads that were known before.
        table.Reads = [.. table.Reads];
        foreach (var method in MethodsUsing(table))
        {
            if ((inConstructors && !method.IsConstructor) || !completed.Add(method))
                continue;
            var body = code.Of(method);
            for (var at = 0; at < body.Exit; at++)
            {
                if (ReadSite.MayBe(body[at]))
                    LinkFixed(new CodePoint(method, at));
            }
        }
        table.Reads = [.. table.Reads.OrderBy(read => read.Method.Token).ThenBy(read => read.Site.Node.At)];
    }

    private List<MethodDef> MethodsUsing(Candidate table)
    {
        var readers = table.Reads.Select(read => read.Method);
        if (table.Local is { } local)
            return [local.Creation.Method, .. readers];
        var getters = table.Aliases.Prepend(table.Member).Select(member => member as MethodDef ?? (member as PropertyDef)?.Getter);
        var usages = getters.OfType<MethodDef>().SelectMany(code.Usages.Of).Concat(table.Field is null ? [] : code.Usages.Of(table.Field));
        return [.. usages.Select(usage => usage.Method), .. readers];
    }

    private void ForEachSite(CodePoint point, Action<ReadSite> link) =>
        guard(point.Method, () => Array.ForEach(ReadSite.At(new(code.FlowOf(point.Method), point.At)), link));

    private void LinkFixed(CodePoint point)
    {
        if (linkedAsFixed.Add(point))
            ForEachSite(point, LinkFixed);
    }

    private void LinkFixed(ReadSite site)
    {
        // A slice may start at the very end.
        if (!site.IsKeyed && (!site.IsSlice || site.Node.OperandCount > 2) && fixedIndexes.Of(site) is { } known)
            Link(site, known, tables.Trace(site, Route.To(site.Node.Point), near: true));
    }

    private void LinkByEnum(ReadSite site)
    {
        // Several enums may come the same way, as when a switch chooses the index.
        List<TracedTable> found = [];
        Route? traced = null;
        foreach (var (index, route) in indexes.Trace(site))
        {
            if (route != traced)
                (found, traced) = (tables.Trace(site, route, near: false), route);
            Link(site, index, found);
            if (tables.WasCutShort)
                Lost.Add(new(site, route, index, site.Axis, []));
        }
    }

    private void Link(ReadSite site, Index index, List<TracedTable> found)
    {
        foreach (var (table, route, carriers, nesting, rowCarriers, choosers) in found)
        {
            if (table.Shape.IsKeyed != site.IsKeyed && table.Shape.Kind != CollectionKind.Any)
                continue;
            table.Reads.Add(new(site, route, index, nesting + site.Axis, carriers) { RowCarriers = rowCarriers, Choosers = choosers });
            foreach (
                var copy in carriers
                    .Select(Candidates.Of)
                    .OfType<Candidate>()
                    .Where(copy => copy != table && !copy.Originals.Contains(table))
            )
                copy.Originals.Add(table);
        }
    }
}
