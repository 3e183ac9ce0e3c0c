using TableCheck.Code;
using TableCheck.Code.Scanning;
using TableCheck.Metadata;
using TableCheck.Reads.Links;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>
/// The tables of an assembly, each with its reads. It starts from each indexing instruction that the scan lets through, and follows the index
/// and then the collection backwards. Nothing is evaluated, so a table that is complete costs no more than this link.
/// </summary>
internal sealed class ReadIndex
{
    private readonly AssemblyCode code;
    private readonly Action<Member, Action> guard;
    private readonly bool[] isLinkedAsFixed;
    private readonly bool[] isPutOff;
    private readonly HashSet<MethodDef> completed = [];
    private readonly IndexTracer indexes;
    private readonly FixedIndexes fixedIndexes;
    private readonly TableTracer tables;

    public ReadIndex(AssemblyCode code, List<Annotation> annotations, Action<Member, Action> guard)
    {
        (this.code, this.guard, Candidates) = (code, guard, new(code, annotations));
        (indexes, fixedIndexes, tables) = (new(code), new(code), new(code, Candidates));
        var scan = code.Scan;
        (isLinkedAsFixed, isPutOff) = (new bool[scan.IndexingCount], new bool[scan.IndexingCount]);
        HashSet<PlainRead> linked = [];
        for (var number = 0; number < scan.IndexingCount; number++)
        {
            if (scan.MayBePastTheEnd(number) && MayHaveFixedLength(scan.MemberIndexedBy(number)))
                LinkFixedIndex(number);
            if (scan.MayBeByEnum(number))
                LinkOrPutOff(number, linked);
        }
    }

    public Candidates Candidates { get; }

    /// <summary>The reads by an enum whose table could not be followed within the limits.</summary>
    public List<Read> Lost { get; } = [];

    /// <summary>
    /// A constant index that is plainly in range is not linked unasked, nor is a <see cref="PlainRead"/> that is just like an earlier one.
    /// This links those of one table, for whoever names its readers.
    /// </summary>
    /// <param name="table">The table.</param>
    /// <param name="inConstructors">Only the reads in those are needed.</param>
    public void CompleteReads(Candidate table, bool inConstructors = false)
    {
        // A rule may be going through the reads that were known before.
        table.Reads = [.. table.Reads];
        List<Usage> usages = table.Field is null ? [] : code.Usages.Of(table.Field);
        foreach (var member in table.Aliases.Prepend(table.Member))
            usages.AddRange(table.Local is null && (member as MethodDef ?? (member as PropertyDef)?.Getter) is { } getter ? code.Usages.Of(getter) : []);
        foreach (var method in table.Local is { } local ? [local.Creation.Method] : usages.ConvertAll(usage => usage.Method))
            LinkIfNeeded(method);
        table.Reads.ConvertAll(read => read.Method).ForEach(LinkIfNeeded);
        if (!inConstructors)
            table.Reads = [.. table.Reads.OrderBy(read => read.Method.Token).ThenBy(read => read.Site.Node.At)];

        void LinkIfNeeded(MethodDef method)
        {
            if ((!inConstructors || method.IsConstructor) && completed.Add(method))
                LinkTheRest(method);
        }
    }

    private bool MayHaveFixedLength(Member? member) =>
        member is not { Owner.IsGenerated: false } || Candidates.Of(member) is not null;

    private void ForEachSite(int number, Action<ReadSite> link)
    {
        var point = code.Scan.Indexing(number);
        guard(point.Method, () => Array.ForEach(ReadSite.At(new(code.FlowOf(point.Method), point.At)), link));
    }

    private void LinkTheRest(MethodDef method)
    {
        var scan = code.Scan;
        for (var number = scan.FirstIndexingFrom(method); number < scan.IndexingCount && scan.MethodOfIndexing(number) == method.Token; number++)
        {
            if (scan.MayBeFixed(number))
                LinkFixedIndex(number);
            if (isPutOff[number])
                ForEachSite(number, LinkByEnum);
            isPutOff[number] = false;
        }
    }

    private void LinkOrPutOff(int number, HashSet<PlainRead> linked)
    {
        var plain = code.Scan.AsPlainRead(number);
        if (plain is not null && linked.Contains(plain))
        {
            isPutOff[number] = true;
            return;
        }
        ForEachSite(number, LinkByEnum);
        if (plain is not null && Candidates.Of(plain.Field)?.Reads is [.., { Index: { Stride: 1, Offset: 0, IsExact: true }, Dimension: 0 } read]
            && read.Index.Enum == plain.Enum && !read.Site.IsStore)
            linked.Add(plain);
    }

    private void LinkFixedIndex(int number)
    {
        if (isLinkedAsFixed[number])
            return;
        isLinkedAsFixed[number] = true;
        ForEachSite(number, LinkFixed);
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
            foreach (var copy in carriers.Select(Candidates.Of).OfType<Candidate>().Where(copy => copy != table && !copy.Originals.Contains(table)))
                copy.Originals.Add(table);
        }
    }
}
