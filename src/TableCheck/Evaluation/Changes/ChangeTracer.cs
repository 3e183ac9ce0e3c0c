using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

/// <summary>
/// Follows what one field holds through the code that runs after initialising: into other fields, and out to callers.
/// <para>
/// It is a forward, flow-insensitive walk over the places that can hold the value, and it evaluates nothing. It lists each kind of change
/// that some instruction could make, whether or not that instruction ever runs. So a field for which it lists none is never changed.
/// </para>
/// </summary>
/// <param name="code">The assembly.</param>
/// <param name="initialisers">Tells which methods the evaluator follows itself.</param>
/// <param name="values">Follows a value from each place where it is loaded.</param>
/// <param name="harmless">The fields and results from which earlier traces found no way to a change.</param>
/// <param name="field">Where to start.</param>
internal sealed class ChangeTracer(
    AssemblyCode code,
    Initialisers initialisers,
    ValueTracer values,
    HashSet<Point> harmless,
    FieldDef field
)
{
    private const int MostSteps = 200_000;
    private const int MostQuickSteps = 200;
    private const int StepsPerUsage = 8;
    private readonly List<Change> changes = [];
    private readonly Queue<Source> sources = [];
    private HashSet<string>? recorded;
    private HashSet<Point>? visited;
    private bool isCache;

    // Nothing changes the value, and nothing was passed over for being this field's own initialiser.
    private bool isHarmlessToAll = true;

    private bool WantsAssignments => values.Reach == Depth.Field;

    /// <summary>A value that spreads too far to follow is taken to be changed in every way.</summary>
    public List<Change> Trace(bool isThorough)
    {
        ReadField();
        values.StepsLeft = (isThorough ? MostSteps : MostQuickSteps) + (StepsPerUsage * sources.Count);
        while (sources.Count > 0 && !(WantsAssignments && changes.Count > 0))
        {
            var (usage, value) = sources.Dequeue();
            var consequences = values.SummaryOf(usage, value).Consequences;
            for (var i = 0; i < consequences.Count; i++)
                Take(consequences[i], usage.Method);
            if (values.StepsLeft < 0)
            {
                var worst = WantsAssignments ? ChangeKind.Assign : ChangeKind.Remove;
                return [.. changes, new(worst, usage.Method, false, null), new(ChangeKind.Remove, usage.Method, true, null)];
            }
        }
        if (isHarmlessToAll && visited is not null)
            harmless.UnionWith(visited);
        return changes;
    }

    private void ReadField()
    {
        foreach (var usage in UsagesThatMayChange())
        {
            if (IsInitialising(usage))
                continue;
            if (!usage.StoresField)
                sources.Enqueue(new(usage, new(usage.LoadsField ? Track.Whole : Track.Holder)));
            else if (!IsUnusedSetter(usage.Method))
                Record(new(ChangeKind.Assign, usage.Method, false, null));
        }
    }

    private List<Usage> UsagesThatMayChange() =>
        WantsAssignments || field.Type.IsScalar ? code.Usages.BesidesLoads(field) : code.Usages.Of(field);

    private bool IsInitialising(Usage usage) =>
        (usage.StoresField || usage.Method.IsConstructor) && initialisers.Initialises(usage.Method, field);

    // An automatic property has its private setter whether or not anything calls it.
    private bool IsUnusedSetter(MethodDef method) =>
        method is { IsPrivate: true, IsSpecial: true, IsVirtual: false, IsConstructor: false } && !code.Usages.IsUsed(method);

    private void Take(Consequence consequence, MethodDef method)
    {
        isHarmlessToAll &= consequence is Returned || (consequence is Kept { Holder: var holder } && holder != field);
        switch (consequence)
        {
            case Returned returned:
                ReadCallers(method, returned);
                break;
            case Kept kept when kept.Holder != field || kept.Track != Track.Whole:
                ReadHolder(kept.Holder, kept.Track);
                break;
            case LostFromSight when CollectionTypes.CanGrow(field.Type):
                Record(new(ChangeKind.Remove, method, false, null));
                break;
            case Altered altered when !(altered.Kind == ChangeKind.Assign && field.IsReadOnly):
                Record(new(altered.Kind, method, altered.IsDeep, altered.Field));
                break;
        }
    }

    private void ReadHolder(FieldDef holder, Track track)
    {
        if (!Visit(new(holder, 0, track)))
            return;
        foreach (var usage in code.Usages.Of(holder))
        {
            if (!usage.StoresField && !(usage.LoadsField && holder.Type.IsScalar) && !(holder == field && IsInitialising(usage)))
                sources.Enqueue(new(usage, new(track)));
        }
    }

    private void ReadCallers(MethodDef method, Returned returned)
    {
        // A cache is not filled by its type's initialiser, so there the evaluator follows nothing.
        isCache |= initialisers.CachesOf(method).Contains(field);
        var relatives = code.Relatives(method);
        if (!Visit(new(relatives[0], returned.Through, returned.Track)))
            return;
        foreach (var usage in relatives.SelectMany(code.Usages.Of))
        {
            if (usage.MakesDelegate)
                continue;
            if (isCache || !IsInitialising(usage))
                sources.Enqueue(new(usage, returned));
            else
                isHarmlessToAll = false;
        }
    }

    private bool Visit(Point point) => !harmless.Contains(point) && (visited ??= []).Add(point);

    // The first of each kind is enough, but a cache's own getter must not hide the others.
    private void Record(Change change)
    {
        isHarmlessToAll = false;
        if ((WantsAssignments && change.Kind != ChangeKind.Assign) || (!isCache && initialisers.Initialises(change.Method, field)))
            return;
        if (
            (recorded ??= []).Add($"{(int)change.Kind} {change.IsDeep} {change.Field?.Name} {(field.IsReadOnly ? 0 : change.Method.Token)}")
        )
            changes.Add(change);
    }

    private sealed record Source(Usage Usage, Returned Value);
}
