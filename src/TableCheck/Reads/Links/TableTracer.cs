using System.Reflection.Metadata;
using TableCheck.Evaluation.Library;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Links;

/// <summary>A table that a read may be of.</summary>
/// <param name="Table">Where its rows are written.</param>
/// <param name="Route">The calls through which it comes.</param>
/// <param name="Carriers">The fields and getters that hand it on.</param>
/// <param name="Nesting">How many indexes of its rows lie between it and this read, as in a jagged array.</param>
/// <param name="RowCarriers">How many of the carriers, from the first, hand on only one of those rows.</param>
/// <param name="Choosers">The methods that may give a field on the way another collection instead.</param>
internal sealed record TracedTable(Candidate Table, Route Route, Member[] Carriers, int Nesting, int RowCarriers, MethodDef[] Choosers);

/// <summary>
/// Follows a collection backwards from a read to where its rows are written: through variables, conditions, views, fields that
/// copy it, and the parameters and results of the assembly's own methods. A field or getter that makes the collection is the table;
/// one that is made anywhere else is a local table.
/// </summary>
internal sealed class TableTracer(AssemblyCode code, Candidates candidates)
{
    private const int DeepestHelper = 16;
    private readonly HashSet<Visited> visited = [];
    private List<TracedTable> found = [];
    private bool staysNear;

    /// <summary>The latest trace passed a limit, so it may have missed tables.</summary>
    public bool WasCutShort { get; private set; }

    /// <param name="site">The read.</param>
    /// <param name="route">The calls through which its index comes.</param>
    /// <param name="near">Look neither at callers nor behind a field or getter, which is not worth it for an index that no enum has a part
    /// in.</param>
    public List<TracedTable> Trace(ReadSite site, Route route, bool near)
    {
        (found, staysNear, WasCutShort) = ([], near, false);
        visited.Clear();
        Visit(site.Node.Makers(site.Table), new(route, new(site.Node.Point, site.Table), []));
        return found;
    }

    private void Visit(List<Node> nodes, Way way)
    {
        WasCutShort |= way.Depth >= Limits.TraceDepth;
        foreach (var node in way.Depth < Limits.TraceDepth ? nodes : [])
        {
            if (visited.Add(new(node.Point, node.Caller?.Point, node.Level, way.Maker, way.Nesting)))
                Visit(node, way.Among(nodes, node) with { Depth = way.Depth + 1 });
        }
    }

    private void Visit(Node node, Way way)
    {
        var instruction = node.Instruction;
        if (instruction.UsesVariable)
            VisitVariable(node, way);
        else if (instruction.UsesField && node.Field.Definition is { } field)
            VisitField(field, way);
        else if (instruction.Op is ILOpCode.Castclass or ILOpCode.Isinst or ILOpCode.Box or ILOpCode.Unbox_any || instruction.LoadsIndirect)
            Visit(node.Makers(0), way);
        else if (instruction.Op is ILOpCode.Newarr or ILOpCode.Ldstr)
            Made(node, way);
        else if (ReadSite.At(node) is [{ IsSlice: false, IsKeyed: false } outer, ..] axes)
            Visit(node.Makers(outer.Table), way.OutOfRow(axes.Length) with { Exit = new(node.Point, outer.Table) });
        else if (instruction.IsCall || instruction.Op == ILOpCode.Newobj)
            VisitCall(node, way);
    }

    private void VisitVariable(Node load, Way way)
    {
        var stores = load.Stores();
        foreach (var store in stores)
            Visit(store.Makers(0), way.Among(stores, store));
        if (load.Flow.Variables.HasAddressTaken(load.At))
            VisitConstructors(load, way);
        if (load.Instruction.Op is not (ILOpCode.Ldarg or ILOpCode.Ldarga) || (staysNear && way.Route.CallOf(code, load) is null))
            return;
        var position = load.Instruction.Operand;
        foreach (var (call, route) in way.Route.Entrances(code, load))
        {
            if (load.Method.IsConstructor && call.Instruction.IsCall && IsOfSibling(call.Method, load.Method.Owner, way))
                continue;
            var exit = new Operand(call.Point, call.Instruction.Op == ILOpCode.Newobj ? position - 1 : position);
            // What is handed to a constructor was written by its caller, not by the field that keeps it.
            Visit(call.Arguments(position), way with { Route = route, Exit = exit, Maker = load.Caller is null ? null : way.Maker });
        }
    }

    // A struct, such as a span, may be constructed in its variable.
    private void VisitConstructors(Node load, Way way)
    {
        var body = load.Flow.Code;
        foreach (var use in load.Flow.Variables.AddressUses(load.At))
        {
            if (body[use.At].IsCall && body.MethodAt(use.At) is { IsConstructor: true } constructor && Models.Cover(constructor))
                VisitLibraryCall(load with { At = use.At }, way);
        }
    }

    private void VisitField(FieldDef field, Way way)
    {
        var (table, before) = (candidates.Of(field), found.Count);
        way = way.Through(field);
        var isFollowed = table is null
            ? !field.IsStatic || !field.Owner.IsGenerated || field.Name.Contains('@')
            : table.Attributes.Count == 0;
        var stores = isFollowed && (!staysNear || field.Owner.IsGenerated) && !field.HasData ? StoresOf(field) : [];
        var isCache = IsCacheOf(way.Maker, stores);
        foreach (var store in stores.FindAll(store => field.IsStatic || !IsOfSibling(store.Method, field.Owner, way)))
        {
            var maker = isCache ? way.Maker : table ?? (field.Owner.IsGenerated && !field.IsStatic ? null : candidates.Holding(field));
            var exit = new Operand(store.Point, store.OperandCount - 1);
            Visit(store.Makers(exit.Position), way.Among(stores, store) with { Exit = exit, Maker = maker });
        }
        if (table is not null && found.Count == before)
            Add(table, way);
    }

    private List<Node> StoresOf(FieldDef field) =>
        code.Writes(field)
            .FindAll(usage => usage.StoresField)
            .ConvertAll(usage => Node.Anywhere(code, usage))
            .FindAll(store => store.Operand(store.OperandCount - 1)?.Instruction.Op != ILOpCode.Ldnull);

    // A field that only a getter fills is part of the getter's table, which is also the one that an attribute can check.
    private bool IsCacheOf(Candidate? getter, List<Node> stores) =>
        getter is { Field: null } && stores.TrueForAll(store => !store.Method.IsConstructor && candidates.Of(store.Method) == getter);

    private void VisitCall(Node call, Way way)
    {
        var method = call.Callee;
        if (Models.Cover(method))
        {
            VisitLibraryCall(call, way);
            return;
        }
        if (method.Definition is not { } callee || method.IsConstructor)
            return;
        var table = candidates.Of(callee);
        if (table is { Field: { } field })
        {
            VisitField(field, way.Through(callee));
            return;
        }
        // A method that only builds what a field is initialised with is not the table: the field is.
        var (before, maker) = (
            found.Count,
            table is null || (table is { Member: MethodDef, Attributes: [] } && way.Maker is not null) ? way.Maker : table
        );
        way = way.Through(callee);
        if (!staysNear && table is not { Attributes: [_, ..] })
            VisitResults(call, callee, way with { Maker = maker });
        if (table is not null && found.Count == before)
            Add(maker!, way);
    }

    private void VisitResults(Node call, MethodDef callee, Way way)
    {
        WasCutShort |= call.CallDepth >= DeepestHelper;
        var bodies = callee.CanBeOverridden ? code.Relatives(callee).FindAll(other => MayOverride(other, callee)) : [callee];
        bodies.RemoveAll(body => body != callee && IsOfSibling(body, callee.Owner, way));
        foreach (var body in call.CallDepth < DeepestHelper ? bodies.FindAll(body => body.HasBody) : [])
        {
            var maker = body == callee ? way.Maker : candidates.Of(body) ?? way.Maker;
            var results = call.Returns(code, body);
            foreach (var result in results)
                Visit(result.Makers(0), way.Among(results, result) with { Exit = new(result.Point, 0), Maker = maker });
        }
    }

    // What one subclass gives their common base class is not what another reads from it.
    private static bool IsOfSibling(MethodDef writer, TypeDef common, Way way) =>
        Derives(writer.Owner.Written, common)
        && Enumerable
            .Range(0, way.Route.Top + 1)
            .Select(level => way.Route[level].Method.Owner.Written)
            .Any(reader => Derives(reader, common) && !Derives(reader, writer.Owner.Written) && !Derives(writer.Owner.Written, reader));

    private static bool Derives(TypeDef type, TypeDef ancestor) => TypeDef.Lineage(type.Sig).Any(other => other.Definition == ancestor);

    private static bool MayOverride(MethodDef other, MethodDef method) =>
        other.Type.Identity == method.Type.Identity
        && (method.Owner.Base is null || TypeDef.Lineage(other.Owner.Sig).Any(type => type.Definition == method.Owner));

    private void VisitLibraryCall(Node call, Way way)
    {
        var method = call.Callee;
        var first = method.IsConstructor && call.Instruction.IsCall ? 1 : 0;
        var isOverInlineArray = method.Name.HasPrefix("InlineArrayAs") && call.Operand(0) is not { Instruction.Op: ILOpCode.Ldloca };
        var isView =
            call.OperandCount == first + 1
            && Effects.ReturnsView(method)
            && method.Name != "CreateSpan"
            && method.ArgumentType(method.IsConstructor ? 1 : 0).Kind is not (TypeKind.TypeParameter or TypeKind.Reference);
        if (isOverInlineArray || (isView && method.Name != "AsImmutableArray"))
            Visit(call.Makers(first), way);
        else if (Models.Find(method) is not null && ReadSite.At(call).Length == 0)
            Made(call, way);
    }

    private void Made(Node creation, Way way)
    {
        if ((way.Maker ?? candidates.Local(creation, way.Exit, way.Carriers.OfType<FieldDef>().LastOrDefault())) is not { } table)
            return;
        // Stores at constant indexes fill a local table. What it holds is asked where an enum first indexes it.
        if (table.Local is { } local && !staysNear && !table.Enums.Any() && way.Exit.Point.Method == creation.Method)
            table.Local = local with { Exit = way.Exit };
        Add(table, way);
    }

    private void Add(Candidate table, Way way)
    {
        if (!found.Exists(other => other.Table == table && other.Route == way.Route && other.Nesting == way.Nesting))
            found.Add(new(table, way.Route, way.Carriers, way.Nesting, way.RowCarriers, way.Choosers));
    }

    private sealed record Visited(CodePoint Point, CodePoint? Caller, int Level, Candidate? Maker, int Nesting);

    /// <param name="Route">The calls that have been followed upwards.</param>
    /// <param name="Exit">Where the collection leaves the method at hand, or is read in it.</param>
    /// <param name="Carriers">The fields and getters that have been passed.</param>
    /// <param name="Maker">The member that is the table if the collection turns out to be made on the way.</param>
    /// <param name="Nesting">How many indexes of rows have been passed.</param>
    /// <param name="Depth">How many instructions have.</param>
    private sealed record Way(Route Route, Operand Exit, Member[] Carriers, Candidate? Maker = null, int Nesting = 0, int Depth = 0)
    {
        /// <summary>How many carriers had been passed at the latest read of a row.</summary>
        public int RowCarriers { get; init; }

        public MethodDef[] Choosers { get; init; } = [];

        /// <summary>The way on through one of several sources. Only a choice behind a field is noted, as a probe runs any other.</summary>
        public Way Among(List<Node> sources, Node taken) =>
            sources.Count > 1 && Array.Exists(Carriers, carrier => carrier is FieldDef)
                ? this with
                {
                    Choosers = [.. Choosers, taken.Method],
                }
                : this;

        public Way OutOfRow(int indexes) => this with { Nesting = Nesting + indexes, RowCarriers = Carriers.Length };

        public Way Through(Member carrier) => this with { Carriers = [.. Carriers, carrier] };
    }
}
