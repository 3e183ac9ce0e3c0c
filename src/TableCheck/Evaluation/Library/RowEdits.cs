using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>What arrays, lists and spans all do to their rows without changing how many there are.</summary>
internal static class RowEdits
{
    public static Value? Copy(Call call, Window? source, Window? target)
    {
        if (source is null || target is null || !CopiesAsItIs(source.Target.Element, target.Target.Element))
            return null;
        call.Sequences.CopyInto(source, target);
        return Call.Done;
    }

    /// <summary>Copies the first argument into the second, from the index in the third if there is one.</summary>
    public static Value? CopyTo(Call call) =>
        call.Rows(0) is { } rows && call[1] is not Sequence { Dimensions: not null }
            ? Copy(call, rows, call.Slice(call.View(1), call.Count == 3 ? call.Int(2) : 0, rows.Length, isWritten: true))
            : null;

    public static Value? Fill(Call call, Window? rows, Value value)
    {
        if (rows is null)
            return null;
        call.Sequences.Fill(rows, new(value, call.Run.Stack.Top is { } frame ? frame.Site with { IsRepeated = true } : null));
        return Call.Done;
    }

    public static Value? Clear(Call call, Window? rows) => rows is null ? null : Fill(call, rows, Constants.Default(rows.Target.Element));

    public static Value? Reverse(Call call, Window? rows) =>
        rows is not null && call.Sequences.CanVisit(rows) ? Rewrite(call, rows, [.. call.Sequences.Each(rows).Reverse()]) : null;

    /// <summary>Only whole numbers are put in order.</summary>
    public static Value? Sort(Call call, Window? rows)
    {
        if (rows is not { Target.Element.Storage: not 0 and var storage } || !call.Sequences.CanVisit(rows))
            return null;
        var all = call.Sequences.Each(rows).ToList();
        return all.TrueForAll(row => row.Content is Number)
            ? Rewrite(call, rows, [.. all.OrderBy(row => ((Number)row.Content).As(storage))])
            : null;
    }

    public static Value? ForEach(Call call)
    {
        if (call.View(0) is not { } rows || !call.Sequences.CanVisit(rows))
            return null;
        var version = rows.Target[Slot.Version];
        foreach (var row in call.Sequences.Each(rows))
        {
            if (Call.Apply(call.Run, call[1], row.Content) is Thrown thrown)
                return thrown;
            if (!Lattice.Same(version, rows.Target[Slot.Version]))
                return rows.Target[Slot.Version] is Number ? call.Throws("its list is changed meanwhile") : null;
        }
        return Call.Done;
    }

    public static Value? ConvertAll(Call call)
    {
        if (call.View(0) is not { } rows || !call.Sequences.CanVisit(rows))
            return null;
        List<Value> converted = [];
        foreach (var row in call.Sequences.Each(rows))
        {
            converted.Add(Call.Apply(call.Run, call[1], row.Content));
            if (converted[^1] is Thrown thrown)
                return thrown;
        }
        return call.Sequences.New(Factories.MutabilityOf(call.Result), call.Result.Element, converted);
    }

    // Between value types a copy converts or boxes, and to a narrower reference type it casts.
    private static bool CopiesAsItIs(TypeSig source, TypeSig target) =>
        source.Identity == target.Identity
        || (source.IsValueType == false && target.IsValueType == false && target.Primitive != PrimitiveTypeCode.String);

    private static Value Rewrite(Call call, Window rows, List<Row> reordered)
    {
        for (var i = 0; i < reordered.Count; i++)
            call.Sequences.Put(rows.Target, rows.Start + i, reordered[i]);
        if (call[0] is Sequence list)
            call.Sequences.Invalidate(list);
        return Call.Done;
    }
}
