using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Library;

/// <summary>The parts of FSharp.Core that F# tables are written with.</summary>
internal static class FSharpModels
{
    public static Value? Call(Call call) => (call.Name, call.Count) switch
    {
        ("get_Empty", 0) => call.Sequences.New(Mutability.Immutable, call.Result.Element, []),
        ("Cons", 2) => Cons(call),
        ("ZeroCreate", 1) => call.Sequences.NewArray(call.Result.Element, call[0]),
        ("Create", 2) when call.Sequences.NewArray(call.Result.Element, call[0]) is Sequence array
            && ArrayModels.Fill(call, array.Whole, call[1]) is not null => array,
        ("Length" or "get_Length", 1) when call.Rows(0) is { } rows => Number.Of(rows.Length),
        ("CreateDictionary" or "CreateReadOnlyDictionary" or "CreateSet" or ".ctor", 1) => Factories.Build(call),
        ("OfList" or "OfArray" or "OfSeq" or "ToArray" or "ToList", 1) => Factories.Build(call),
        _ => null,
    };

    // A list literal is built from its end, so copying at each step would take quadratic time.
    private static Query Cons(Call call) => new([call[0], call[1], new Token(nameof(Cons))], run =>
    {
        List<Value> heads = [call[0]];
        var tail = call[1];
        for (; tail is Query { Inputs: [var head, var rest, Token { Named: nameof(Cons) }] }; tail = rest)
            heads.Add(head);
        return run.Sequences.RowsOf(tail) is { } rows && run.Sequences.CanVisit(rows)
            ? run.Sequences.New(Mutability.Immutable, call.Result.Element,
                [.. heads.Select(head => new Row(head, run.Frame?.Site)), .. run.Sequences.Each(rows)]).Whole
            : null;
    });
}
