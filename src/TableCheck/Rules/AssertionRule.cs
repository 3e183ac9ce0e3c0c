using System.Reflection.Metadata;
using System.Text.RegularExpressions;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules;

/// <summary><c>[StaticAssert]</c>, and the message that it shares with the assertion calls.</summary>
internal static class AssertionRule
{
    private const int MostConstants = 5;

    public static void Check(RuleContext context, Annotation annotation)
    {
        var member = annotation.Member;
        var problem = member.Type.Primitive != PrimitiveTypeCode.Boolean ? $"it must be of type bool, but it is of type '{member.Type.ShortName}'"
            : !member.IsStatic ? "it must be static"
            : member is FieldDef { IsConstant: false, IsReadOnly: false } ? "it must be a constant or readonly"
            : TableShape.WrongForm(member);
        if (problem is not null)
        {
            context.Misuse(annotation, problem);
            return;
        }

        var run = new Run(context.Evaluator);
        var value = context.Evaluator.Read(run, member);
        if (value is not Number)
            context.NotFixed(member, $"The condition of '{member.ShortName}'", value.Doubt ?? new("a value that is not a bool"));
        else if (value is Number { Bits: 0 })
            context.Report(Codes.FalseAssertion, member,
                Message($"Static assertion '{member.ShortName}'", annotation.Arguments.Positional.FirstOrDefault()?.Value as string,
                context.Source.Find(member)?.Expression, run.LastComparison ?? ComparisonIn(context, member), member.Owner));
    }

    public static string Message(string subject, string? reason, string? condition, Comparison? compared, TypeDef scope)
    {
        // The compiler folds constants away, so their values come from their names.
        var values = condition is null ? [] : Constants(condition, scope);
        if (compared is { Left: Number or Real or Text or Null, Right: Number or Real or Text or Null })
            values.Insert(0, $"it compared {Phrases.Show(compared.Left)} with {Phrases.Show(compared.Right)}");
        var details = (condition is null or "false" ? [] : new[] { $"the condition is {Phrases.Code(condition)}" }).Concat(values).ToList();
        var sentence = string.Join("; ", details);
        return $"{subject} is false{(reason is { Length: > 0 } ? ": " + reason.TrimEnd('.') : "")}.{(details.Count > 0 ? $" {char.ToUpperInvariant(sentence[0])}{sentence[1..]}." : "")}";
    }

    // A field's condition ran with its whole static constructor, so it is evaluated again on its own.
    private static Comparison? ComparisonIn(RuleContext context, Member member)
    {
        var field = member as FieldDef ?? member.Owner.Fields.Find(backing => CompilerNames.PropertyOf(backing.Name) == member.Name);
        if (field is null || context.Code.Usages.Of(field).FindAll(usage => usage.Op == ILOpCode.Stsfld) is not [var store])
            return null;
        var run = new Run(context.Evaluator);
        return context.Evaluator.Assertions.Argument(run, store, 0) is Number { Bits: 0 } ? run.LastComparison : null;
    }

    private static List<string> Constants(string condition, TypeDef scope) =>
    [
        .. Regex.Matches(condition, @"(?<![\w.])(?:[\w.]*?(?<type>\w+)\.)?(?<name>[^\W\d]\w*)(?![\w.(])").Cast<Match>()
            .Select(match => (Text: match.Value,
                Field: scope.Written.Resolve(match.Groups["type"].Success ? match.Groups["type"].Value : null,
                    match.Groups["name"].Value) as FieldDef))
            .Where(named => named.Field is { IsConstant: true, Type.Primitive: not PrimitiveTypeCode.Boolean })
            .Select(named => $"{named.Text} is {(named.Field!.Constant is decimal number ? number.Invariant() : Phrases.Show(Evaluation.Values.Constants.Of(named.Field.Constant, named.Field.Type)))}")
            .Distinct().Take(MostConstants),
    ];
}
