using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The parts of FSharp.Core that F# tables are written with.</summary>
internal static class FSharpModels
{
    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            ("get_Empty", "") => call => call.Sequences.New(Mutability.Immutable, call.Result.Element, []),
            ("Cons", "T, FSharpList<T>") => Cons,
            ("ZeroCreate", "int") => call => call.Sequences.NewArray(call.Result.Element, call[0]),
            ("Create", "int, T") => Create,
            ("Length", "T[]" or "FSharpList<T>") or ("get_Length", "") => call => call.Rows(0) is { } rows ? Number.Of(rows.Length) : null,


            ("CreateDictionary" or "CreateReadOnlyDictionary" or ".ctor" or "OfSeq", "IEnumerable<Tuple<T, T>>")
            or
            ("CreateSet" or "OfSeq", "IEnumerable<T>")
            or
            ("OfList", "FSharpList<T>" or "FSharpList<Tuple<T, T>>")
            or
            ("OfArray", "T[]" or "Tuple<T, T>[]")
            or ("ToArray" or "ToList", "T[]" or "FSharpList<T>" or "FSharpSet<T>" or "FSharpMap<T, T>") => Factories.Build,
            _ => null,
        };

    private static Value? Create(Call call) =>
        call.Sequences.NewArray(call.Result.Element, call[0]) switch
        {
            Sequence array => RowEdits.Fill(call, array.Whole, call[1]) is null ? null : array,
            var other => other as Thrown,
        };

    // A list literal is built from its end, so copying at each step would take quadratic time.
    private static Query Cons(Call call) => new([call[0], call[1], new Token(nameof(Cons))], run =>
        {
            List<Value> heads = [call[0]];
            var tail = call[1];
            for (; tail is Query { Inputs: [var head, var rest, Token { Named: nameof(Cons) }] }; tail = rest)
                heads.Add(head);
            return run.Sequences.RowsOf(tail) is { } rows && run.Sequences.CanVisit(rows)
                ? run
                    .Sequences.New(
                        Mutability.Immutable,
                        call.Result.Element,
                        [.. heads.Select(head => new Row(head, run.Stack.Top?.Site)), .. run.Sequences.Each(rows)]
                    )
                    .Whole
                : null;
        });
}
