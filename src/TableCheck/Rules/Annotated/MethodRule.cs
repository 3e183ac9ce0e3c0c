using System.Reflection.Metadata;
using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Reads.Methods;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[TableFor]</c> on a method that takes the enum: no member may always throw, or always give a hole.</summary>
internal sealed class MethodRule(AssemblyQueries queries, MethodDef method, MethodOptions options)
{
    private readonly MethodTable table = new(queries.Evaluator, method, options.Position, options.Layout.Enum, options.NeedsResults)
    {
        IsHole = options.IsHole,
    };

    private EnumLayout Layout => options.Layout;

    private string Name => $"'{method.ShortName}'";

    public static IEnumerable<Finding> Check(
        AssemblyQueries queries,
        PlaceFinder places,
        Annotation annotation,
        MethodDef method,
        List<EnumInfo> enums
    )
    {
        var options = new MethodOptions(annotation.Arguments, method, enums, queries.Layouts);
        if (options.Problem is { } problem)
            return [Misuse(problem)];
        queries.Methods[method] = options;
        queries.StatedLayouts.Ensure(method).Add(options.Layout);
        return new MethodRule(queries, method, options).Check(Misuse);

        Finding Misuse(string why) => queries.Misuse(annotation, why + CasesForRule.AsAlternative(queries, places, method, enums[0]));
    }

    /// <summary>Whether an attribute with these options would have no finding.</summary>
    public static bool Holds(AssemblyQueries queries, MethodDef method, MethodOptions options) =>
        new MethodRule(queries, method, options).Check(why => new(Refusals.Misuse, why)).Count == 0;

    private List<Finding> Check(Func<string, Finding> misuse)
    {
        var rows = Layout.Members.ConvertAll(member => new Case(member, table.Of(member.Value)));
        List<Finding> findings = [];
        if (rows.FindAll(row => row.Handling.Throws) is [_, ..] unhandled)
            findings.Add(Unhandled(unhandled.ConvertAll(row => row.Member)));
        else if (rows.Find(row => row.Handling.WhyUnknown is not null) is { } undecided)
            findings.Add(Undecided(undecided));
        if (rows.FindAll(row => row.Handling is { Result: { } result, WhyUnknown: null } && options.IsHole(result)) is [_, ..] holes)
            findings.Add(Holes(holes));
        if (findings.Count > 0)
            return findings;
        if (table.OfNewMember is { Result: { } result, WhyUnknown: null } && !options.IsHole(result))
            return [misuse(CannotFail(result))];
        rows.RemoveAll(row => RowValues.IsEmpty(RowValues.Plain(row.Handling.Result!), options.Holes));
        if (options.Names && WrongName(rows) is { } wrongName)
            return [wrongName];
        if (!options.Unique)
            return [];
        var results = rows.ConvertAll(row => new UniqueRow($"'{row.Member.Name}'", [row.Handling.Result!], () => null));
        return UniqueRule.Check(queries, method, Name, results, options.Result).Findings;
    }

    private string CannotFail(Value result)
    {
        var start = $"a value that is no member of '{Layout.Enum.Name}' neither throws nor gives a hole, so the check could never fail";
        if (options.Result.Primitive == PrimitiveTypeCode.Void)
            return $"{start}. Throw for it; a method without a result can have no Placeholder";
        var written = RowValues.Plain(result) switch
        {
            Number number when options.Result.Enum is { } info && info.NameOf(number.As(info.Underlying)) is { } name =>
                $"{info.Name}.{name}",
            (Number or Real or Text) and var known => Phrases.Written(known, options.Result),
            _ => null,
        };
        return $"{start}. Throw for it, "
            + $"or {(written is null ? "return a fixed value and name that as the Placeholder" : $"write Placeholder = {written}")}";
    }

    private Finding Unhandled(List<EnumMember> members) =>
        queries.Finding(
            KeyRule.MissingKey,
            method,
            $"{Name} does not handle {Phrases.Names(members)} of '{Layout.Enum.Name}': it throws. "
                + $"Add {(members.Count == 1 ? "a case" : "their cases")}, "
                + $"or write {Phrases.Except(Layout, members)}.{KeyRule.MarkerHint(Layout, members)}"
        );

    private Finding Undecided(Case row) =>
        queries.Finding(
            Refusals.NotFixed,
            method,
            $"Whether {Name} handles '{row.Member.Name}' is not fixed at build time: it depends on {row.Handling.WhyUnknown!.Reason}. "
                + "Decide it in code of this assembly that needs only the member, or check it at run time instead."
        );

    private Finding Holes(List<Case> holes)
    {
        var (members, first) = (holes.ConvertAll(row => row.Member), RowValues.Plain(holes[0].Handling.Result!));
        var state = first is Null ? "null" : $"the placeholder {Phrases.Written(options.Holes.Placeholder ?? first, options.Result)}";
        return queries.Finding(
            HoleRule.Descriptor,
            method,
            $"{Name} has {(holes.Count == 1 ? "a hole" : "holes")}: its result for {Phrases.Names(members)} is {state}. "
                + $"Give {(holes.Count == 1 ? "it a value" : "them values")}, or write {Phrases.Except(Layout, members)}."
        );
    }

    private Finding? WrongName(List<Case> rows)
    {
        var wrong = rows.FindAll(row =>
            !Array.TrueForAll(Choice.OptionsOf(row.Handling.Result!), result =>
                result is Text text && Layout.Enum.ValueOf(text.Value) == row.Member.Value
            )
        );
        if (wrong is not [var (member, handling), ..])
            return null;
        if (
            Array.Find(Choice.OptionsOf(handling.Result!), result =>
                result is not Text text || Layout.Enum.ValueOf(text.Value) != member.Value
            )
            is not Text given
        )
        {
            return queries.NotFixed(
                method,
                $"The result of {Name} for '{member.Name}'",
                handling.Result!.WhyUnknown ?? new("a result that is not a constant")
            );
        }
        var others = wrong.Skip(1).Where(row => row.Handling.Result is Text).Select(row => row.Member).ToList();
        var rest = others.Count == 0 ? "" : $" Nor does it give the {(others.Count == 1 ? "name" : "names")} of {Phrases.Names(others)}.";
        return queries.Finding(
            OrderRule.Descriptor,
            method,
            $"{Name} gives {Phrases.Show(given)} for '{member.Name}', which is not its name.{rest} Correct the result."
        );
    }

    private sealed record Case(EnumMember Member, Handling Handling);
}
