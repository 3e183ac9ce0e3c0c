using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Source;

namespace TableCheck.Rules.Annotated;

/// <summary>Calls of <c>StaticAssert.That</c> and <c>StaticAssert.Value</c>, wherever they are.</summary>
internal static class AssertionCallRule
{
    private static readonly string[] Names = ["That", "Value"];

    public static List<Finding> Check(AssemblyQueries queries)
    {
        if (queries.Code.Image.FindType(Models.AssertionType.Before('.'), Models.AssertionType.AfterLast('.')) is not { } type)
            return [];
        List<Usage> calls = [];
        foreach (var method in type.Methods.FindAll(method => !method.IsConstructor))
            calls.AddRange(queries.Code.Usages.Of(method).FindAll(usage => usage.Method.Owner != type));
        calls.Sort((a, b) => a.Method == b.Method ? a.At - b.At : a.Method.Token - b.Method.Token);
        var kind = new ExpressionKind(calls.Select(call => new CodePoint(call.Method, call.At)), Names, isCall: true);
        List<Finding> findings = [];
        foreach (var call in calls)
            queries.Guard(call.Method, () => findings.AddRange(Check(queries, call, kind)));
        return findings;
    }

    private static IEnumerable<Finding> Check(AssemblyQueries queries, Usage call, ExpressionKind kind)
    {
        var assertions = queries.Evaluator.Assertions;
        var method = call.Method;
        var code = queries.Code.Of(method);
        var visit = code[call.At].IsCall ? assertions.Check(call) : new(new Unknown("whoever calls the delegate that is made of it"), null);
        if (visit.Condition is Number { Bits: not 0 })
            return [];

        var written = queries.Source.ExpressionAt(new(method, call.At), kind);
        // Only a call that was found in the source has a location of its own.
        Subject[] subjects = written is { FirstArgument: not null } ? [Subject.Written("assertion", written.Location)] : [];
        if (visit.Condition is not Number)
        {
            var why = AssertionRule.WhyUncertain(visit.Condition);
            return [queries.NotFixed(method, "The condition of this static assertion", why, written?.Location).About(subjects)];
        }
        var callee = code.MethodAt(call.At);
        var hasReason = callee.ArgumentCount > (callee.Name == "Value" ? 2 : 1);
        var reason = hasReason ? assertions.Argument(new(queries.Evaluator), call, callee.ArgumentCount - 1) as Text : null;
        var message = AssertionRule.Message("Static assertion", reason?.Value, written?.FirstArgument, visit.Comparison, method.Owner);
        return [queries.Finding(AssertionRule.Descriptor, method, message, written?.Location).About(subjects)];
    }
}
