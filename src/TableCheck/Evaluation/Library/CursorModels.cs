using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Enumerators: those of the library's collections, and the user's iterators when the library runs them.</summary>
internal static class CursorModels
{
    public static Value? Open(Call call) =>
        call[0] is not Instance && call.Rows(0) is { } rows ? new Cursor(call.Run.Heap, rows, call.Result.IsValueType == true) : null;

    public static Value? Call(Call call)
    {
        if (call[0] is not Cursor cursor)
            return null;
        var position = cursor[0] ?? cursor.Initial(0);
        return call.Name switch
        {
            "Dispose" => Library.Call.Done,
            "MoveNext" => MoveNext(call, cursor, position),
            "get_Current" when call.Result.Kind == TypeKind.Reference => call.Sequences.AddressOf(cursor.Rows, position),
            "get_Current" when call.Result.Primitive == PrimitiveTypeCode.Object =>
                Casts.Box(call.Run, call.Sequences.Read(cursor.Rows, position), cursor.Rows.Target.Element),
            "get_Current" => call.Sequences.Read(cursor.Rows, position),
            _ => null,
        };
    }

    /// <summary>All that an iterator method yields.</summary>
    public static Window? Drain(Run run, Instance iterator)
    {
        if (!iterator.Type.Definition!.IsGenerated || Invoke(run, iterator, "GetEnumerator") is not Instance enumerator)
            return null;
        List<Value> rows = [];
        while (Invoke(run, enumerator, "MoveNext") is Number more && rows.Count < Limits.Rows && run.Budget.Fatigue is null)
        {
            if (more.Bits == 0)
                return run.Sequences.New(Mutability.Immutable, TypeSig.Object, rows).Whole;
            rows.Add(Invoke(run, enumerator, "get_Current") ?? Null.Instance);
        }
        run.Escapes.Escape(run.Sequences.New(Mutability.Immutable, TypeSig.Object, [enumerator, .. rows]), new("an iterator"));
        return null;
    }

    // Each method is there twice. The generic one does not box its rows.
    private static Value? Invoke(Run run, Instance iterator, string name)
    {
        var generic = iterator.Type.Definition!.Methods
            .Find(method => method.Name.AfterLast('.') == name && !method.Name.HasPrefix("System.Collections.IEnumera"));
        return generic is null ? null : run.Calls.Invoke(generic.Ref.Substitute(iterator.Type.Arguments, []), [iterator], false);
    }

    private static Value? MoveNext(Call call, Cursor cursor, Value position)
    {
        if (position is not Number at || cursor.Heap != call.Run.Heap)
            return position.Doubt;
        call.Run.Heap.Write(cursor, 0, Number.Of((int)Math.Min(at.Bits + 1, cursor.Rows.Length)));
        return Number.Of(at.Bits + 1 < cursor.Rows.Length);
    }
}
