using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;

namespace TableCheck.Reads.Links;

/// <summary>An index, and the calls through which it comes.</summary>
internal sealed record TracedIndex(Index Index, Route Route);

/// <summary>
/// Follows an index backwards until it is declared to be of an enum: through casts, offsets and strides, variables, fields,
/// and the parameters and results of the assembly's own methods. It does not look at branches, so it finds every enum that may
/// be the index. Whether a member really gets to the read is for the <see cref="Verdicts.Judge"/>.
/// </summary>
internal sealed class IndexTracer(AssemblyCode code, IPrefilter prefilter)
{
    private const int LongestHelper = 200;
    private const int DeepestHelper = 4;
    private const long LargestStride = 1 << 20;

    // Parameters and fields of an integer type to which no enum comes, whichever read asks.
    private readonly HashSet<Source> plain = [];
    private readonly HashSet<Source> visited = [];
    private List<TracedIndex> found = [];
    private bool wasCutShort;

    /// <summary>Follow a value neither to callers nor into helpers, and only through those fields that stand for variables.</summary>
    public bool StaysInMethod { get; init; }

    public List<TracedIndex> Trace(ReadSite site) => Trace(site.Node, site.Node.Makers(site.Index));

    /// <param name="user">The instruction that takes the value.</param>
    /// <param name="makers">Those that may have made it.</param>
    public List<TracedIndex> Trace(Node user, List<Node> makers)
    {
        (found, wasCutShort) = ([], false);
        visited.Clear();
        Visit(makers, new(Route.To(user.Point)));
        if (found.Count == 0 && !wasCutShort)
            plain.UnionWith(visited.Where(source => source.IsShared));
        return found;
    }

    private void Visit(List<Node> nodes, Term term)
    {
        wasCutShort |= term.Depth >= Limits.TraceDepth;
        foreach (var node in term.Depth < Limits.TraceDepth && Math.Abs(term.Stride) <= LargestStride ? nodes : [])
            Visit(node, term with { Depth = term.Depth + 1 });
    }

    private void Visit(Node node, Term term)
    {
        var instruction = node.Instruction;
        if (instruction.IsConversion || instruction.Op == ILOpCode.Box)
            Visit(node.Makers(0), term);
        else if (Linear.Of(node) is { } step)
            Visit(node.Makers(step.Position), term.Through(step));
        else if (instruction.Op is ILOpCode.Add or ILOpCode.Add_ovf or ILOpCode.Or)
            VisitSum(node, term);
        else if (instruction.IsInteger || node.DeclaredType() is not { Kind: TypeKind.Named } type)
            return;
        else if (type.IsInteger)
            VisitInteger(node, term);
        else if (type is { Primitive: 0, Enum: { } info })
            found.Add(new(term.Of(info, node), term.Route));
    }

    // Of a sum of two unknowns, either may be the member. Bits are only added below a member that was shifted out of their way.
    private void VisitSum(Node node, Term term)
    {
        for (var position = 0; position < 2; position++)
        {
            if (
                node.Instruction.Op != ILOpCode.Or
                || node.Operand(position) is { Instruction.Op: ILOpCode.Shl or ILOpCode.Mul or ILOpCode.Mul_ovf }
            )
                Visit(node.Makers(position), term with { IsExact = false });
        }
    }

    private void VisitInteger(Node node, Term term)
    {
        var isBesideRead = !StaysInMethod && node.Method == term.Route[0].Method && node is { Level: 0, Caller: null };
        if (isBesideRead && (node.Instruction.Op == ILOpCode.Ldloc ? EnumLoops.OfCounter(node) : EnumLoops.OfItem(node)) is { } listed)
            found.Add(new(term.Of(listed, node), term.Route));
        else if (node.Instruction.Op is ILOpCode.Ldloc or ILOpCode.Ldarg)
            VisitVariable(node, term);
        else if (node.Instruction.LoadsField && node.Field.Definition is { } field && (!StaysInMethod || field.Owner.IsGenerated))
            VisitField(node, field, term);
        else if (node.Instruction.IsCall && Linear.IsConversion(node.Callee))
            Visit(node.Makers(0), term);
        else if (node.Instruction.IsCall && !StaysInMethod && node.Callee.Definition is { HasBody: true, CanBeOverridden: false } callee)
            VisitResult(node, callee, term);
    }

    private void VisitVariable(Node load, Term term)
    {
        if (load.Instruction.Op == ILOpCode.Ldloc && load.Flow.Variables.IsPassedByReference(load.At))
            return;
        foreach (var store in load.Stores())
        {
            if (visited.Add(new(store.Method, store.At, store.Caller?.Point)))
                Visit(store.Makers(0), term);
        }
        if (load.Instruction.Op != ILOpCode.Ldarg || StaysInMethod)
            return;
        var position = load.Instruction.Operand;
        if (term.Route.CallOf(code, load) is { } known)
        {
            Visit(known.Arguments(position), term);
        }
        else if (Enters(new(load.Method, ~position, IsShared: true)))
        {
            foreach (var (call, route) in term.Route.Through(code, load, prefilter.CallsPassingEnum(load.Method, position)))
                Visit(call.Arguments(position), term with { Route = route });
        }
    }

    // An integer field is followed if it is a variable of a closure, or is set in one place.
    private void VisitField(Node load, FieldDef field, Term term)
    {
        if ((!StaysInMethod && !prefilter.MayComeFromEnum(field)) || !Enters(new(field, 0, IsShared: true)))
            return;
        var stores =
            field.Owner.IsGenerated ? code.Writes(field)
            : code.OnlyStore(field) is { } only ? [only]
            : [];
        foreach (var store in stores.Where(store => store.StoresField).Select(store => Node.Anywhere(code, store)))
            Visit(store.Makers(store.OperandCount - 1), term.Leaving(load));
    }

    private void VisitResult(Node call, MethodDef callee, Term term)
    {
        if (call.CallDepth >= DeepestHelper || !prefilter.MayComeFromEnum(callee) || code.Of(callee).Exit > LongestHelper)
            return;
        foreach (var result in call.Returns(code, callee))
            Visit(result.Makers(0), term);
    }

    private bool Enters(Source source) => !plain.Contains(source) && visited.Add(source);

    // A store, a parameter (below zero) or a field. A shared one means the same from whichever read it is reached.
    private sealed record Source(Member Member, int Position, CodePoint? Caller = null, bool IsShared = false);

    // The index is the value at hand times the stride, plus the offset.
    private sealed record Term(Route Route, long Stride = 1, long Offset = 0, bool IsExact = true, int Depth = 0)
    {
        // The load of the first field that the trace has gone through, whose value is the one at hand times the stride, plus the offset.
        private Node? Entry { get; init; }

        private long EntryStride { get; init; } = 1;

        private long EntryOffset { get; init; }

        public Term Through(Linear step) =>
            this with
            {
                Stride = Stride * step.Factor,
                Offset = Offset + (Stride * step.Addend),
                EntryStride = Entry is null ? 1 : EntryStride * step.Factor,
                EntryOffset = Entry is null ? 0 : EntryOffset + (EntryStride * step.Addend),
            };

        public Term Leaving(Node load) => Entry is null ? this with { Entry = load } : this;

        public Index Of(EnumInfo info, Node member) =>
            new(info, Stride, Offset, Entry ?? member)
            {
                IsExact = IsExact,
                EntryStride = EntryStride,
                EntryOffset = EntryOffset,
            };
    }
}
