using TableCheck.Analysis.Options;
using TableCheck.Baselines;
using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Places;
using TableCheck.Prefilter;
using TableCheck.Reads;
using TableCheck.Rules.Annotated;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Analysis;

/// <summary>All that the engine can tell about one assembly. Rules, reports and the tool ask their questions here.</summary>
internal sealed partial class AssemblyQueries(
    AssemblyCode code,
    SourceMap source,
    Settings settings,
    List<Annotation> annotations,
    Func<AssemblyCode, IPrefilter> prefilter
)
{
    private bool isGuessing;

    private readonly Dictionary<EnumInfo, PlaceFinder> finders = [];

    public Settings Settings => settings;

    public Baseline? Baseline { get; init; }

    /// <summary>The enums that differ from the baseline.</summary>
    public List<EnumChange> Changes => field ??= Baseline is null ? [] : EnumChange.In(code.Image, Baseline, Layouts);

    /// <summary>The enums that have <c>[StableValues]</c>.</summary>
    public List<StoredNumbers> Stored { get; } = [];

    /// <summary>The members that the attributes on a method, property or field say it must handle.</summary>
    public Dictionary<Member, List<EnumLayout>> StatedLayouts { get; } = [];

    public List<Annotation> Annotations => annotations;

    public ReadAnalysis Reads => field ??= new(code, prefilter(code), annotations, () => Tables, Guard);

    /// <summary>What the attribute of each table asks for, where it is not misused.</summary>
    public Dictionary<Member, TableForOptions> Options { get; } = [];

    /// <summary>The same for each method that is a table.</summary>
    public Dictionary<MethodDef, MethodOptions> Methods { get; } = [];

    public AssemblyCode Code => code;

    public SourceMap Source => source;

    public EnumLayouts Layouts { get; } = new(settings.EndMarkers);

    public TableReader Tables { get; private set; } = new(new(code));

    public Evaluator Evaluator => Tables.Evaluator;

    public List<Finding> Findings { get; } = [];

    /// <summary>The tables whose length has been reported. One fault gives one finding.</summary>
    public HashSet<Member> Faulted { get; } = [];

    /// <summary>Where there are findings. Code that is compiled more than once still gives one.</summary>
    public HashSet<SourceLocation> Reported { get; } = [];

    /// <summary>The instructions whose repeated key has been reported. A field's initialiser is also the code of a method.</summary>
    public HashSet<CodePoint> Repeated { get; } = [];

    /// <summary>From here on no attribute waits for an answer.</summary>
    public void EndAttributes() => Tables = Tables.With(Precision.Quick);

    public EnumChange? ChangeOf(EnumInfo info) => Changes.Find(change => change.Enum == info);

    public PlaceFinder PlacesOf(EnumInfo info) => finders.GetValueOrDefault(info) ?? (finders[info] = new(code, source, [info]));

    /// <summary>Reports at a location, or else at the member's name.</summary>
    public void Report(
        Rule rule,
        Member member,
        string message,
        SourceLocation? location = null,
        EnumInfo? about = null,
        IEnumerable<string>? items = null
    )
    {
        location ??= source.Find(member)?.Name;
        Findings.Add(
            new(rule, Phrases.OneLine(message), member.FullName, location)
            {
                Enum = about?.FullName,
                Subject = string.Join("\n", items?.Select(Phrases.OneLine) ?? []),
            }
        );
        if (location is not null)
            Reported.Add(location);
        if (rule == TableForRule.RowCount || rule == TableLengthRule.Length || rule == KeyRule.MissingKey)
            Faulted.Add(member);
    }

    /// <param name="member">What cannot be checked.</param>
    /// <param name="what">Its part that is not fixed, such as "The length of 'T'".</param>
    /// <param name="why">What that depends on.</param>
    /// <param name="location">Where, if not at the member's name.</param>
    public void NotFixed(Member member, string what, Unknown why, SourceLocation? location = null)
    {
        var (rule, message) = why switch
        {
            Thrown { Repeat: { } repeat, Target: Keyed target } => (
                KeyRule.RepeatedKey,
                $"{what} depends on code that gives the key {Phrases.Show(repeat.Second.Key, target.KeyType.Enum)} twice, "
                    + "which throws at run time. "
                    + "Remove one of the rows, or correct its key."
            ),
            Thrown => (
                Refusals.NotFixed,
                $"{what} cannot be checked: it depends on {why.Reason}. Correct that code, which fails at run time too."
            ),
            _ => (
                Refusals.NotFixed,
                $"{what} is not fixed at build time: it depends on {why.Reason}. Build it from constants, or check it at run time "
                    + "instead."
            ),
        };
        Report(rule, member, message, location);
    }

    public void NotFound(Member member, TypeSig type)
    {
        var problem = $"'{type.ShortName}' was not found in '{type.Assembly ?? "the core library"}'";
        Report(Refusals.NotFixed, member, $"'{member.ShortName}' cannot be checked: {problem}. Make that assembly available.");
    }

    public void Misuse(Annotation annotation, string problem)
    {
        var (name, member) = (annotation.Name, annotation.Member);
        Report(
            Refusals.Misuse,
            member,
            $"The attribute {name} does not fit '{member.ShortName}': {problem}.",
            source.Find(member)?.Attribute(name)
        );
    }

    /// <summary>The shape of an annotated member; null, and reported, if it is no table.</summary>
    public TableShape? ShapeOf(Annotation annotation, Func<string>? alternative = null)
    {
        var member = annotation.Member;
        var problem = TableShape.WrongForm(member);
        if (problem is null && TableShape.Of(member) is { } shape)
            return shape;
        problem ??= $"'{member.Type.ShortName}' is not an array, span, string, list, dictionary or set";
        Misuse(annotation, $"'{member.WrittenName}' is not a table: {problem}{alternative?.Invoke()}");
        return null;
    }

    /// <summary>What some rules would report, without reporting it.</summary>
    public List<Finding> Trial(Action check)
    {
        var before = Findings.Count;
        check();
        var found = Findings.GetRange(before, Findings.Count - before);
        Findings.RemoveRange(before, found.Count);
        return found;
    }

    /// <summary>Does some work on a member. A fault in TableCheck becomes a finding, and the other members are still checked.</summary>
    public void Guard(Member? member, Action work)
    {
        try
        {
            code.Cancellation.ThrowIfCancellationRequested();
            work();
        }
        catch (Exception exception) when (exception is not (BadImageFormatException or OperationCanceledException or OutOfMemoryException))
        {
            Findings.Add(
                Refusals.FaultIn($"'{member?.FullName ?? code.Image.Path}'", exception, isGuessing) with
                {
                    Member = member?.FullName,
                }
            );
            // The evaluator was left half-way.
            Tables = new(new(code, Evaluator.Effort.Precision));
        }
    }

    /// <summary>Does work on which no error depends, so that a fault in it fails no build.</summary>
    public void Guessing(Action work)
    {
        isGuessing = true;
        Guard(null, work);
        isGuessing = false;
    }
}
