using TableCheck.Analysis;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Source;

namespace TableCheck.Rules.Annotated;

/// <summary>Calls of <c>StaticAssert.That</c> and <c>StaticAssert.Value</c>, wherever they are.</summary>
internal static class AssertionCallRule
{
    private static readonly string[] Names = ["That", "Value"];

    public static void Check(AssemblyQueries queries)
    {
        if (queries.Code.Image.FindType(Models.AssertionType.Before('.'), Models.AssertionType.AfterLast('.')) is not { } type)
            return;
        List<Usage> calls = [];
        foreach (var method in type.Methods)
            calls.AddRange(method.IsConstructor ? [] : queries.Code.Usages.Of(method).FindAll(usage => usage.Method.Owner != type));
        calls.Sort((a, b) => a.Method == b.Method ? a.At - b.At : a.Method.Token - b.Method.Token);
        var kind = new ExpressionKind(calls.Select(call => new CodePoint(call.Method, call.At)), Names, isCall: true);
        HashSet<SourceLocation> reported = [];
        foreach (var call in calls)
            queries.Guard(call.Method, () => Check(queries, call, kind, reported));
    }

    private static void Check(AssemblyQueries queries, Usage call, ExpressionKind kind, HashSet<SourceLocation> reported)
    {
        var (assertions, method) = (queries.Evaluator.Assertions, call.Method);
        var code = queries.Code.Of(method);
        var visit = code[call.At].IsCall ? assertions.Check(call) : new(new Unknown("whoever calls the delegate that is made of it"), null);
        if (visit.Condition is Number { Bits: not 0 })
            return;

        // A field's initialiser is compiled into every constructor.
        var written = queries.Source.ExpressionAt(new(method, call.At), kind);
        if (written is { FirstArgument: not null } && !reported.Add(written.Location))
            return;
        if (visit.Condition is not Number)
        {
            queries.NotFixed(
                method,
                "The condition of this static assertion",
                AssertionRule.WhyUncertain(visit.Condition),
                written?.Location
            );
            return;
        }
        var callee = code.MethodAt(call.At);
        var reason =
            callee.ArgumentCount > (callee.Name == "Value" ? 2 : 1)
                ? assertions.Argument(new(queries.Evaluator), call, callee.ArgumentCount - 1) as Text
                : null;
        queries.Report(
            AssertionRule.Descriptor,
            method,
            AssertionRule.Message("Static assertion", reason?.Value, written?.FirstArgument, visit.Comparison, method.Owner),
            written?.Location
        );
    }
}
