using TableCheck.Analysis.Options;
using TableCheck.Baselines;
using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Evaluation;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;
using TableCheck.Reads;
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
    private ILookup<EnumInfo, EnumChange>? changesByEnum;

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

    /// <summary>The faults in TableCheck itself that <see cref="Guard"/> has caught.</summary>
    public List<Finding> InternalFaults { get; } = [];

    /// <summary>From here on no attribute waits for an answer.</summary>
    public void EndAttributes() => Tables = Tables.With(Precision.Quick);

    public EnumChange? ChangeOf(EnumInfo info) => (changesByEnum ??= Changes.ToLookup(change => change.Enum))[info].FirstOrDefault();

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
            InternalFaults.Add(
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
