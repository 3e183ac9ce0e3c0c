using System.Reflection.Metadata;
using System.Text.RegularExpressions;
using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Assertions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[StaticAssert]</c>, and the message that it shares with the assertion calls.</summary>
internal static class AssertionRule
{
    public static readonly Rule Descriptor = new(
        "TBL008",
        "FalseAssertion",
        RuleKind.Stated,
        "A static assertion is false.",
        "Change the code until the condition holds again."
    );

    private const int MostConstants = 5;
    private const string QualifiedName = @"(?<![\w.])(?:[\w.]*?(?<type>\w+)\.)?(?<name>[^\W\d]\w*)(?![\w.(])";

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Annotation annotation)
    {
        var member = annotation.Member;
        var problem = member switch
        {
            { Type.Primitive: not PrimitiveTypeCode.Boolean } => $"it must be of type bool, but it is of type '{member.Type.ShortName}'",
            { IsStatic: false } => "it must be static",
            FieldDef { IsConstant: false, IsReadOnly: false } => "it must be a constant or readonly",
            _ => TableShape.WrongForm(member),
        };
        if (problem is not null)
            return [queries.Misuse(annotation, problem)];

        var run = new Run(queries.Evaluator);
        var value = queries.Evaluator.Read(run, member);
        if (value is not Number truth)
            return [queries.NotFixed(member, $"The condition of '{member.ShortName}'", WhyUncertain(value))];
        if (truth.Bits != 0)
            return [];
        var reason = annotation.Arguments.Positional.FirstOrDefault()?.Value as string;
        var condition = queries.Source.Find(member)?.Expression;
        var compared = run.Visits.LastComparison ?? ComparisonIn(queries, member);
        var message = Message($"Static assertion '{member.ShortName}'", reason, condition, compared, member.Owner);
        return [queries.Finding(Descriptor, member, message)];
    }

    public static Unknown WhyUncertain(Value condition) => condition as Thrown ?? condition.WhyUnknown ?? new("a value that is not a bool");

    public static string Message(string subject, string? reason, string? condition, Comparison? compared, TypeDef scope)
    {
        List<string> details = [];
        if (condition is not (null or "false"))
            details.Add($"the condition is {Phrases.Code(condition)}");
        if (compared is { Left: Number or Real or Text or Null, Right: Number or Real or Text or Null })
            details.Add($"it compared {Phrases.Show(compared.Left)} with {Phrases.Show(compared.Right)}");
        // The compiler folds constants away, so their values come from their names.
        details.AddRange(ConstantsIn(condition ?? "", scope).Distinct().Take(MostConstants));

        var verdict = reason is { Length: > 0 } ? $"{subject} is false: {reason.TrimEnd('.')}." : $"{subject} is false.";
        return details.Count == 0 ? verdict : $"{verdict} {Phrases.Capitalised(string.Join("; ", details))}.";
    }

    // A field's condition ran with its whole static constructor, so it is evaluated again on its own.
    private static Comparison? ComparisonIn(AssemblyQueries queries, Member member)
    {
        var field = member as FieldDef ?? member.Owner.Fields.Find(backing => CompilerNames.PropertyOf(backing.Name) == member.Name);
        if (field is null || queries.Code.Usages.Of(field).FindAll(usage => usage.Op == ILOpCode.Stsfld) is not [var store])
            return null;
        var run = new Run(queries.Evaluator);
        return queries.Evaluator.Assertions.Argument(run, store, 0) is Number { Bits: 0 } ? run.Visits.LastComparison : null;
    }

    private static IEnumerable<string> ConstantsIn(string condition, TypeDef scope)
    {
        foreach (Match match in Regex.Matches(condition, QualifiedName))
        {
            var qualifier = match.Groups["type"].Success ? match.Groups["type"].Value : null;
            var named = scope.Written.Resolve(qualifier, match.Groups["name"].Value);
            if (named is not FieldDef { IsConstant: true, Type.Primitive: not PrimitiveTypeCode.Boolean } field)
                continue;
            var value = field.Constant is decimal number ? number.Invariant() : Phrases.Show(Constants.Of(field.Constant, field.Type));
            yield return $"{match.Value} is {value}";
        }
    }
}
