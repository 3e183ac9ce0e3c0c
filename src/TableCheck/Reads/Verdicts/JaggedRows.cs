using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// The rows of a jagged table, as in <c>table[language][(int)message]</c>. If they are all as long, it need not be known which one is
/// taken:
/// a probe goes on with a stand-in that has their length and unknown contents.
/// </summary>
internal static class JaggedRows
{
    /// <summary>Null unless the instruction takes a row of a collection whose rows are all as long, and cannot grow.</summary>
    /// <param name="run">The probe's run.</param>
    /// <param name="load">The instruction.</param>
    /// <param name="operands">Its operands.</param>
    /// <param name="loaded">The unknown that it gave.</param>
    public static Value? AnyRow(Run run, Node load, Value[] operands, Unknown loaded)
    {
        if (ReadSite.At(load) is not [{ IsSlice: false, IsKeyed: false } site, ..])
            return null;
        var collection = run.Memory.Behind(operands[site.Table]);
        if (run.Sequences.View(Wrapper.Open(collection)) is not { } rows || TableShape.OfCollection(rows.Target.Element) is null)
            return null;
        if (StandIn(run, new(rows), loaded) is not { } standIn)
            return null;
        var givesPointer =
            load.Instruction.Op == ILOpCode.Ldelema || (load.Instruction.IsCall && load.Callee.Return.Kind == TypeKind.Reference);
        return givesPointer ? run.Memory.Temporary(rows.Target.Element, standIn) : standIn;
    }

    /// <summary>The same for what a field or method gives that hands on one of the table's own rows.</summary>
    public static Sequence? StandIn(Run run, Table table, Unknown loaded)
    {
        run.Budget.Spend(table.FlatCount);
        if (
            table.FirstInnerTable is not { Target: { Mutability: not Mutability.Growable } first } inner
            || MethodCode.Any(0, first.Dimensions?.Length ?? 1, axis => table.LengthOf(table.Dimensions.Length + axis) is null)
        )
            return null;
        var standIn = new Sequence(run.Heap, first.Mutability, first.Element, inner.Length) { Dimensions = first.Dimensions };
        var why = loaded.Bare.With(Taint.Table | Taint.Mixed);
        run.Escapes.Lose(standIn, why);

        // What is stored in the stand-in is stored in one of the rows.
        run.Escapes.Escape(loaded, why);
        return standIn;
    }

    /// <summary>Whether a collection may be one of the table's rows that the read is of, going by its length.</summary>
    public static bool Includes(Run run, Read read, int? rowLength, Value collection) =>
        Choice
            .Unwrapped(collection)
            .Any(option => run.Sequences.View(option) is { } rows && new Table(rows).LengthOf(read.Site.Axis) == rowLength);
}
