using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Baselines;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Reads.Verdicts;
using TableCheck.Rules.Annotated;
using TableCheck.Rules.Inferred;
using TableCheck.Source.CSharp;
using TableCheck.Tables;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Annotating;

/// <summary>
/// What <c>annotate</c> could write in one compilation. Each attribute is tried by the gate's own rule before it is proposed.
/// </summary>
internal sealed class Survey
{
    private const int MostExceptions = 4;

    private readonly AssemblyQueries checkedQueries;
    private readonly AssemblyQueries queries;
    private readonly BuiltProject project;
    private readonly bool writesLabels;
    private readonly NamedBounds bounds;

    public Survey(CheckedAssembly assembly, BuiltProject project, bool writesLabels, bool withMethods)
    {
        checkedQueries = assembly.Queries;
        this.project = project;
        this.writesLabels = writesLabels;
        bounds = new(project);
        // Discovery evaluated in a hurry, and an attribute gets the full allowance.
        queries = new(checkedQueries.Code, checkedQueries.Source, checkedQueries.Settings, checkedQueries.Annotations, _ =>
            checkedQueries.Reads.Prefilter
        );
        var faulted = assembly
            .Findings.Where(finding => finding.Rule != PastTheEndRule.Descriptor)
            .Select(finding => finding.Member)
            .ToHashSet();
        foreach (
            var table in queries
                .Reads.Index.Candidates.All.Where(table => table.CanBeAnnotated && !table.Attributes.Contains("PartialTable"))
                .ToList()
        )
        {
            if (faulted.Contains(table.Member.FullName))
                Refused.Add(Leftovers.IdentityOf(table.Member.FullName, queries.Source.Find(table.Member)?.Name));
            else
                queries.Guard(table.Member, () => Consider(table));
        }
        foreach (var table in queries.Reads.Index.Candidates.All.FindAll(table => table.IsAssignedLate && table.Enums.Any()))
            Note(table, "it is assigned outside its initialiser");
        if (withMethods)
        {
            var methods = new MethodSurvey(queries, assembly.Places, project).Run();
            Proposals.AddRange(methods.Proposals);
            var switches = new SwitchSurvey(queries, assembly.Places, project).Run([.. Proposals.Select(proposal => proposal.Identity)]);
            Proposals.AddRange(switches.Proposals);
            PartialSwitches = switches.Partial;
            Refused.UnionWith(methods.Refused.Except(switches.Proposals.Select(proposal => proposal.Identity)));
        }
        checkedQueries.InternalFaults.AddRange(queries.InternalFaults);
        DeclaredEnums = [.. checkedQueries.Code.Image.Types.Where(type => type.IsEnum).Select(type => type.Sig.Name)];
        NamedEnums =
        [
            .. queries
                .Annotations.SelectMany(annotation => annotation.Arguments.Items)
                .Select(item => item.Value)
                .OfType<TypeSig>()
                .Select(type => type.Name),
        ];
    }

    public BuiltProject Project => project;

    public List<Proposal> Proposals { get; } = [];

    public List<Leftover> Left { get; } = [];

    /// <summary>The tables that must get no attribute, whatever holds for another framework.</summary>
    public HashSet<string> Refused { get; } = [];

    public List<Source.SourceLocation> PartialSwitches { get; } = [];

    public HashSet<string> DeclaredEnums { get; }

    /// <summary>The enums that attributes name already.</summary>
    public HashSet<string> NamedEnums { get; }

    private void Consider(Candidate table)
    {
        if (table.Attributes.Contains("TableFor"))
        {
            ConsiderLabels(table);
            return;
        }
        if (!table.Enums.Any())
        {
            ConsiderBound(table);
            return;
        }
        if (queries.Tables.Read(table.Member) is not { Rows: not null, Tables: [var rows, ..] })
            return;
        if (!table.Reads.Exists(read => read is { Index.Enum: not null, Dimension: 0 }))
        {
            Note(table, "no enum indexes its first dimension");
            return;
        }
        var view = new TableView(queries, table.Member, rows, table.Shape);
        var guesses = LayoutGuess.ReadsOf(table, 0).Select(read => LayoutGuess.Of(view, read)).OfType<EnumLayout>().ToList();
        var lacking = guesses.Select(guess => Lacking(view, guess)).ToList();
        if (guesses.Count == 0)
            Leave(view, $"No options can say how {view.Name} is indexed, so it gets no attribute.", isForHand: false);
        else if (lacking.TrueForAll(members => members.Count > 0) && IsSafeWithout(table, guesses[0], lacking[0]))
            ConsiderPartial(table, view, guesses[0], lacking[0]);
        else if (lacking.TrueForAll(members => members.Count > 0))
            Leave(
                view,
                $"{view.Subject} is short: {Phrases.Lack(lacking[0])}. Complete it, or write [PartialTable(\"why\")] if that is on "
                    + "purpose."
            );
        else
            Consider(table, view, guesses.Where((_, i) => lacking[i].Count == 0).MinBy(guess => guess.Options.AllowSpare)!);
    }

    private bool IsSafeWithout(Candidate table, EnumLayout layout, List<EnumMember> lacking) =>
        queries.Reads.JudgeOf(table) is { } judge
        && table
            .Reads.Where(read => read.Index.Enum == layout.Enum && read.Dimension == 0)
            .All(read => lacking.TrueForAll(member => judge.Ask(read, member.Value) is Verdict.KeptOut or Verdict.FallsBack));

    // Its reads keep the other members out, so the attribute says where it ends, or which keys it lacks if those are few.
    private void ConsiderPartial(Candidate table, TableView view, EnumLayout layout, List<EnumMember> lacking)
    {
        var covered = layout.Members.FindAll(member => !lacking.Contains(member));
        var beyond = lacking.FindAll(member => member.Value > covered.LastOrDefault()?.Value);
        var last = view.Table.Entries is null || beyond.Count > MostExceptions ? covered.LastOrDefault()?.Value : null;
        var except = lacking.Where(member => !(member.Value > last)).Select(member => member.Value).ToList();
        if (covered.Count < 2 || except.Count > MostExceptions)
        {
            Leave(
                view,
                $"{view.Subject} lacks {Phrases.Count(lacking.Count, "member", "members")} and copes with that, "
                    + "so it gets no attribute.",
                isForHand: false
            );
            return;
        }
        Consider(
            table,
            view,
            layout.With(layout.Options with { Last = last, Except = [.. layout.Options.Except.Where(value => !(value > last)), .. except] })
        );
    }

    private void ConsiderBound(Candidate table)
    {
        if (
            table is not { IsBare: true, Shape.IsKeyed: false }
            || bounds.Of(table.Member) is not { } bound
            || queries.Tables.Read(table.Member) is not { Rows: not null, Tables: [{ IsBuffer: false } rows] }
            || rows.Count != bound.Value
        )
            return;
        var view = new TableView(queries, table.Member, rows, table.Shape);
        if (!bound.IsOfEnum)
        {
            var hasHoles = Enumerable
                .Range(0, Math.Min(rows.FlatCount, Limits.Rows))
                .Any(index => RowValues.IsEmpty(rows.RowAt(index).Content, null));
            if (view.Initialiser is [_, ..])
                Proposals.Add(Start(view, []) with { Attribute = "TableLength", Length = (bound.Type, bound.Name), AllowNull = hasHoles });
        }
        else if (
            UsedEnum.In(queries.Code.Image, name => name == bound.Type.Replace('+', '.')) is [var used, ..]
            && Words.SuggestEnd(bound.Name)
        )
        {
            Consider(table, view, LayoutGuess.Without(queries.Layouts.Of(used.Info), member => member.Value >= bound.Value));
        }
    }

    private static List<EnumMember> Lacking(TableView view, EnumLayout layout) =>
        Expectation.KeysOf(view.Table) is { } keys
            ? layout.Members.FindAll(member => !keys.Contains(Evaluation.Values.Number.Exactly(member.Value, layout.Enum.Underlying).Bits))
            : layout.Members.FindAll(member => (member.Position + 1) * layout.Options.Stride > view.Table.Count);

    private void Consider(Candidate table, TableView view, EnumLayout layout)
    {
        List<EnumLayout> layouts = [layout];
        while (LayoutGuess.ReadsOf(table, layouts.Count) is [{ Index: { Stride: 1, Offset: 0 } } inner, ..])
            layouts.Add(queries.Layouts.Of(inner.Index.Enum!));
        var attempts = Enumerable
            .Range(1, layouts.Count)
            .Reverse()
            .SelectMany(dimensions => Attempts(view, layouts.GetRange(0, dimensions)))
            .ToList();
        if (attempts.Find(attempt => Trial(view, attempt).Count == 0) is not { } proposal)
        {
            Leave(
                view,
                $"{view.Subject} gets no attribute, since this would follow: {Trial(view, attempts[^1])[0].Message}",
                isForHand: false
            );
        }
        else if (
            RowOrder.Likeliest(view, layout) is { } evidence
            && view.Table.Entries is null
            && RowOrder.IsShuffled(view, layout, evidence)
        )
        {
            var fault = Trial(view, proposal with { Evidence = evidence });
            Leave(view, (fault.Find(finding => finding.Message.HasPart("out of place")) ?? fault[0]).Message);
        }
        else
        {
            var strongest = RowOrder
                .Kinds(view, layout)
                .FirstOrDefault(kind => Trial(view, proposal with { Evidence = kind }).Count == 0 && IsShown(view, layout, kind));
            Proposals.Add(strongest is null ? WithLabels(view, proposal) ?? proposal : proposal with { Evidence = strongest });
        }
    }

    // Evidence also holds if every row is a hole.
    private static bool IsShown(TableView view, EnumLayout layout, RowEvidence evidence) =>
        new RowIdentities(view, layout, evidence) is var rows
        && Enumerable.Range(0, view.Table.Count).Any(index => rows.ClaimsAt(index).Any());

    // From the strictest to the most lenient.
    private IEnumerable<Proposal> Attempts(TableView view, List<EnumLayout> layouts)
    {
        var (proposal, layout) = (Start(view, layouts), layouts[0]);
        yield return proposal;
        var nothings = layout.Members.Where(member => member.IsNothing).Select(member => member.Value);
        var withoutNothing = layout.With(layout.Options with { Except = [.. layout.Options.Except, .. nothings] });
        if (withoutNothing.Members.Count < layout.Members.Count && withoutNothing.Rows == layout.Rows)
            yield return proposal with
            {
                Layouts = [withoutNothing, .. layouts.Skip(1)],
            };
        yield return proposal with
        {
            AllowNull = true,
        };
    }

    private Proposal Start(TableView view, List<EnumLayout> layouts) =>
        new(view.Member.FullName, view.Name, project, layouts)
        {
            Location = view.Location,
            Site = view.Declaration is CSharpDeclaration declaration ? (declaration.File.File, declaration.Identifier.SpanStart) : null,
            RowType = view.Shape.Row is { Definition: not null, Arguments: [] } row ? row.Name : null,
        };

    private List<Finding> Trial(TableView view, Proposal proposal)
    {
        var options = new TableForOptions(view.Shape, proposal.Layouts, proposal.Evidence, proposal.AllowNull);
        return options.Problem is { } problem
            ? [new(Refusals.Misuse, problem + ".")]
            : TableForRule.Check(queries, view.Member, view.Shape, options, unreadableLabels: _ => null);
    }

    private void ConsiderLabels(Candidate table)
    {
        if (
            writesLabels
            && checkedQueries.Options.GetValueOrDefault(table.Member) is { Evidence.IsNone: true } options
            && options.Layouts[0].Options.Mode != IndexMode.Key
            && queries.Tables.Read(table.Member).Tables is [var rows]
        )
        {
            var view = new TableView(queries, table.Member, rows, table.Shape);
            if (RowOrder.Likeliest(view, options.Layouts[0]) is { } evidence && RowOrder.IsShuffled(view, options.Layouts[0], evidence))
                Leave(
                    view,
                    $"The rows of {view.Name} seem out of order, so they get no labels. "
                        + $"Look at them with 'tablecheck show {table.Member.ShortName}'."
                );
            else if (WithLabels(view, Start(view, options.Layouts) with { IsAddition = true }) is { } proposal)
                Proposals.Add(proposal);
        }
    }

    private Proposal? WithLabels(TableView view, Proposal proposal) =>
        writesLabels && RowComments.For(view, proposal.Layouts[0]) is { } comments
            ? proposal with
            {
                Evidence = new(Labels: true),
                Comments = comments,
            }
            : null;

    private void Note(Candidate table, string why)
    {
        var (member, value) = (table.Member, queries.Reads.ValueOf(table));
        if (value.Rows is not null)
            Left.Add(
                new(
                    member.FullName,
                    queries.Source.Find(member)?.Name,
                    $"'{member.ShortName}' gets no attribute, since {why}.",
                    IsForHand: false
                )
            );
    }

    private void Leave(TableView view, string message, bool isForHand = true)
    {
        Refused.Add(Leftovers.IdentityOf(view.Member.FullName, view.Location));
        // Someone who has silenced the warning has settled the matter.
        if (
            queries.Source.Silencing.Of(view.Shape.IsKeyed ? MissingKeyRule.Descriptor.Code : ShortTableRule.Descriptor.Code, view.Location)
            != Source.Override.Suppressed
        )
            Left.Add(new(view.Member.FullName, view.Location, Phrases.OneLine(message), isForHand));
    }
}
