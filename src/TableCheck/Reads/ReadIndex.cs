using TableCheck.Code;
using TableCheck.Metadata;
using TableCheck.Reads.Links;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>
/// The tables of an assembly, each with its reads. It starts from every instruction that indexes something, and follows the index
/// and then the collection backwards. Nothing is evaluated, so a table that is complete costs no more than this link.
/// </summary>
internal sealed class ReadIndex
{
    private readonly AssemblyCode code;
    private readonly IndexTracer indexes;
    private readonly TableTracer tables;

    public ReadIndex(AssemblyCode code, List<Annotation> annotations, Action<Member, Action> guard)
    {
        (this.code, Candidates) = (code, new(code, annotations));
        (indexes, tables) = (new(code), new(code, Candidates));
        foreach (var point in code.Usages.Indexings)
            guard(point.Method, () => Array.ForEach(ReadSite.At(new(code.FlowOf(point.Method), point.At)), Link));
    }

    public Candidates Candidates { get; }

    /// <summary>The reads by an enum whose table could not be followed within the limits.</summary>
    public List<Read> Lost { get; } = [];

    private void Link(ReadSite site)
    {
        if (!site.IsKeyed && FixedIndexes.Of(code, site) is { } known)
        {
            // A slice may start at the very end.
            if (!site.IsSlice || site.Node.OperandCount > 2)
                Link(site, new(known, Route.To(site.Node.Point)), near: true);
            if (!known.IsCounter)
                return;
        }
        foreach (var index in indexes.Trace(site))
            Link(site, index, near: false);
    }

    private void Link(ReadSite site, TracedIndex index, bool near)
    {
        foreach (var (table, route, carriers, nesting) in tables.Trace(site, index.Route, near))
        {
            if (table.Shape.IsKeyed != site.IsKeyed && table.Shape.Kind != CollectionKind.Any)
                continue;
            table.Reads.Add(new(site, route, index.Index, nesting + site.Axis, carriers));
            foreach (var copy in carriers.Select(Candidates.Of).OfType<Candidate>().Where(copy => copy != table && !copy.Originals.Contains(table)))
                copy.Originals.Add(table);
        }
        if (tables.WasCutShort && !near)
            Lost.Add(new(site, index.Route, index.Index, site.Axis, []));
    }
}
