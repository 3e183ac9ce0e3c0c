using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Enumerators: those of the library's collections, and the user's iterators when the library runs them.</summary>
internal static class CursorModels
{
    private static readonly Unknown Changed = new("a collection that is changed while it is enumerated");

    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            ("Dispose", "") => call => call[0] is Cursor ? Call.Done : null,
            ("MoveNext", "") => call => call[0] is Cursor cursor ? MoveNext(call, cursor) : null,
            ("get_Current", "") => call => call[0] is Cursor cursor ? Current(call, cursor) : null,
            _ => null,
        };

    public static Value? Open(Call call)
    {
        var pipeline = call[0] is Query && call.Result is { IsValueType: false, Arguments: [var row] } ? Pipeline.Of(call[0], row) : null;
        if (call[0] is Instance || call.Sequences.LazyRowsOf(pipeline?.Source ?? call[0]) is not { } rows)
            return null;
        var inputs = call[0] is Query query ? Queries.Inputs(query) : [call[0]];
        return new Cursor(call.Run.Heap, rows, call.Result.IsValueType == true)
        {
            Pipeline = pipeline,
            Sources = [.. inputs.OfType<Collection>().Where(input => input.Mutability == Mutability.Growable).Select(SourceOf)],
        };

        CursorSource SourceOf(Collection input) =>
            new(input, input[Slot.Version]!, input == call[0] || input == (call[0] as Query)?.Owner ? (input as Keyed)?.Entries : null);
    }

    /// <summary>All that an iterator method yields.</summary>
    public static Window? Drain(Run run, Instance iterator) =>
        run.Exceptions.Deferring(() =>
            iterator.Type.Definition!.IsGenerated && Invoke(run, iterator, "GetEnumerator") is Instance enumerator
                ? Yielded(run, enumerator)
                : null
        );

    // An iterator that throws yields the exception as its last row.
    private static Window? Yielded(Run run, Instance enumerator)
    {
        List<Value> rows = [];
        var element = Generic(enumerator, "get_Current")?.Return ?? TypeSig.Object;
        while (
            rows.Count < Limits.Rows
            && run.Budget.LimitPassed is null
            && Invoke(run, enumerator, "MoveNext") is var more and (null or Number)
        )
        {
            if (more is null)
                rows.Add(run.Exceptions.From(Generic(enumerator, "MoveNext") ?? enumerator.Type.Definition!.Methods[0].Ref));
            if (more is not Number { Bits: not 0 })
                return run.Sequences.New(Mutability.Immutable, element, rows).Whole;
            rows.Add(Invoke(run, enumerator, "get_Current") ?? Null.Instance);
        }
        run.Escapes.Escape(run.Sequences.New(Mutability.Immutable, element, [enumerator, .. rows]), new("an iterator"));
        return null;
    }

    // Each method is there twice. The generic one does not box its rows.
    private static MethodRef? Generic(Instance iterator, string name) =>
        iterator
            .Type.Definition!.Methods.Find(method =>
                method.Name.AfterLast('.') == name && !method.Name.HasPrefix("System.Collections.IEnumera")
            )
            ?.Ref.Substitute(iterator.Type.Arguments, []);

    private static Value? Invoke(Run run, Instance iterator, string name) =>
        Generic(iterator, name) is { } method ? run.Calls.Invoke(method, [iterator], CallMode.Callback) : Changed;

    private static Value Current(Call call, Cursor cursor)
    {
        var position = cursor[0] ?? cursor.Initial(0);
        if (position is Number at && (ulong)at.Bits >= (ulong)cursor.Rows.Length)
            return new Unknown("an enumerator that is at no row");
        if (cursor.Pipeline is { Stages: [_, ..] } pipeline)
            return position is Number ? call.Boxed(cursor[1]!, pipeline.Element) : position.WhyUnknown!.Holding(cursor);
        return call.Result.Kind == TypeKind.Reference
            ? call.Sequences.AddressOf(cursor.Rows, position)
            : call.Boxed(call.Sequences.Read(cursor.Rows, position), cursor.Rows.Target.Element);
    }

    private static Value? MoveNext(Call call, Cursor cursor)
    {
        var more = Advance(call, cursor);
        if (cursor.Pipeline is not { } pipeline)
            return more;
        for (; more == Number.True && pipeline.Stages.Count > 0; more = Advance(call, cursor))
        {
            if (!Streams.Pass(call.Run, pipeline, call.Sequences.Read(cursor.Rows, cursor[0]!), out var row))
                return Lose(call, cursor, row!.WhyUnknown!);
            if (row is null)
                continue;
            call.Run.Heap.Write(cursor, 1, row);
            return row as Thrown ?? more;
        }
        if (more is Unknown and not Thrown && pipeline.Stages.Count > 0)
            return Lose(call, cursor, more.WhyUnknown!);
        var hasChanged = more == Number.False && Streams.HasChanged(call.Run, pipeline.Source, cursor.Rows);
        return hasChanged ? Lose(call, cursor, Streams.Feedback) : more;
    }

    // The rest of its lambdas' calls are not followed.
    private static Unknown Lose(Call call, Cursor cursor, Unknown why)
    {
        call.Run.Escapes.Escape(cursor, why);
        return why;
    }

    private static Value? Advance(Call call, Cursor cursor)
    {
        var position = cursor[0] ?? cursor.Initial(0);
        if (position is not Number at || cursor.Heap != call.Run.Heap)
            return position.WhyUnknown;
        var next = (int)Math.Min(at.Bits + 1, cursor.Rows.Length);
        foreach (var source in cursor.Sources)
        {
            if (Interference(call, cursor, source, next) is { } why)
            {
                call.Run.Heap.Write(cursor, 0, why.Bare);
                return why;
            }
        }
        call.Run.Heap.Write(cursor, 0, Number.Of(next));
        return next < cursor.Rows.Length && cursor.Rows.Target[cursor.Rows.Start + next] is Row { Content: Thrown thrown }
            ? thrown
            : Number.Of(next < cursor.Rows.Length);
    }

    // A list notices any change, and a dictionary a new key. A row of a dictionary may be replaced or removed once it has been passed.
    private static Unknown? Interference(Call call, Cursor cursor, CursorSource source, int next)
    {
        var (collection, version) = (source.Collection, source.Collection[Slot.Version]);
        if (!Lattice.Same(source.Version, version))
        {
            var isSure =
                version is Number
                && source.Version is Number
                && call.Result.IsInteger
                && call.Method.Owner.Name.HasPrefix("System.Collections.Generic.")
                && call.Method.Owner.Name.HasSuffix("+Enumerator");
            return isSure ? call.Throws("its collection is changed while it is enumerated") : Changed;
        }
        if (collection is not Keyed keyed || source.Entries is not { } entries || next == cursor.Rows.Length)
            return null;
        var isUnchanged = keyed.Count == entries.Count && cursor.Rows.Target.Lost is not null;
        return keyed.Lost is null && (isUnchanged || keyed.IsSorted || IsStillThere(keyed, entries[next])) ? null : Changed;
    }

    private static bool IsStillThere(Keyed keyed, Entry entry) =>
        entry.Identity is null || (keyed.Find(entry.Identity) is >= 0 and var at && Lattice.Same(keyed[at], entry));
}
