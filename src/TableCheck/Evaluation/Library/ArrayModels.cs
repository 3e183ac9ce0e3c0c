using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of <see cref="Array"/>.</summary>
internal static class ArrayModels
{
    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            ("Empty", "") => call => call.Sequences.NewArray(call.TypeArgument(0), Number.Of(0)),
            ("Resize", "ref T[], int") => Resize,
            ("AsReadOnly", "T[]") => CollectionModels.Wrap,
            ("get_Length" or "get_LongLength", "") => call =>
                call.View(0) is { } rows ? Number.Of(rows.Length, call.Name == "get_LongLength") : null,
            ("get_Rank", "") => call => Lengths(call) is { } lengths ? Number.Of(lengths.Length) : null,
            ("GetLength", "int") => call => Dimension(call) is { } length ? Number.Of(length) : null,
            ("GetUpperBound", "int") => call => Dimension(call) is { } length ? Number.Of(length - 1) : null,
            ("GetLowerBound", "int") => call => Dimension(call) is null ? null : Number.Of(0),
            ("Clone", "") => call => call[0] is Sequence array ? call.Sequences.Clone(array) : null,
            ("GetEnumerator", "") => CursorModels.Open,
            ("GetValue", "int" or "long") => call =>
                Vector(call, 0) is { } rows && call[1] is Number
                    ? call.Boxed(call.Sequences.Read(rows, call[1]), rows.Target.Element)
                    : null,
            ("Copy", "Array, Array, int" or "Array, Array, long") => call => Copy(call, 0, 1, 0, call.Int(2)),
            ("Copy" or "ConstrainedCopy", "Array, int, Array, int, int") or ("Copy", "Array, long, Array, long, long") => call =>
                Copy(call, call.Int(1), 2, call.Int(3), call.Int(4)),
            ("CopyTo", "Array, int" or "Array, long") => call => Copy(call, 0, 1, call.Int(2), Vector(call, 0)?.Length),
            ("Fill", "T[], T") => call => RowEdits.Fill(call, call.View(0), call[1]),
            ("Fill", "T[], T, int, int") => call =>
                RowEdits.Fill(call, call.Slice(call.View(0), call.Int(2), call.Int(3), isWritten: true), call[1]),
            ("Clear", "Array") => call => RowEdits.Clear(call, call.View(0)),
            ("Clear", "Array, int, int") => call =>
                RowEdits.Clear(call, call.Slice(call.View(0), call.Int(1), call.Int(2), isWritten: true)),
            ("Reverse", "Array" or "T[]") => call => RowEdits.Reverse(call, Vector(call, 0)),
            ("Reverse", "Array, int, int" or "T[], int, int") => call => RowEdits.Reverse(call, Part(call)),
            ("Sort", "Array" or "T[]") => call => RowEdits.Sort(call, Vector(call, 0)),
            ("Sort", "Array, int, int" or "T[], int, int") => call => RowEdits.Sort(call, Part(call)),
            ("ForEach", "T[], Action<T>") => RowEdits.ForEach,
            ("ConvertAll", "T[], Converter<T, T>") => RowEdits.ConvertAll,
            ("IndexOf", "T[], T") => Searches.IndexOf,
            ("Exists" or "TrueForAll" or "Find" or "FindIndex" or "FindAll", "T[], Predicate<T>") => Searches.WithPredicate,
            _ => null,
        };

    private static int[]? Lengths(Call call) => call[0] is Sequence { Count: { } count } array ? array.Dimensions ?? [count] : null;

    private static int? Dimension(Call call) =>
        Lengths(call) is { } lengths && call.Int(1) is >= 0 and { } index && index < lengths.Length ? lengths[index] : null;

    private static Window? Vector(Call call, int position) => call[position] is Sequence { Dimensions: null } array ? array.Whole : null;

    private static Window? Part(Call call) => call.Slice(Vector(call, 0), call.Int(1), call.Int(2), isWritten: true);

    private static Value? Copy(Call call, int? from, int targetPosition, int? to, int? count) =>
        call[0] is Sequence source && call[targetPosition] is Sequence target && source.Dimensions?.Length == target.Dimensions?.Length
            ? RowEdits.Copy(call, call.Slice(source.Whole, from, count), call.Slice(target.Whole, to, count, isWritten: true))
            : null;

    private static Value? Resize(Call call)
    {
        var old = call.Run.Memory.Peek(call[0]);
        var made = call.Sequences.NewArray(call.TypeArgument(0), call[1]);
        if (old is not (Null or Sequence { Count: not null }) || made is not Sequence { Count: { } count } resized)
            return made as Thrown;
        if (old is Sequence { Whole: { } rows } && Math.Min(count, rows.Length) is var kept)
            call.Sequences.CopyInto(rows.Slice(0, kept)!, resized.Whole!.Slice(0, kept)!);
        call.Run.Memory.Store(call[0], (old as Sequence)?.Count == count ? old : resized);
        return Call.Done;
    }
}
