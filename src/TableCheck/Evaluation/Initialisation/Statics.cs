using TableCheck.Evaluation.Changes;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Initialisation;

/// <summary>
/// Static fields. Each type's initialiser runs when one of its fields is first needed, once, in a run of its own.
/// To every other run its objects are read-only, so no answer depends on which table was asked about first.
/// </summary>
internal sealed class Statics(Evaluator evaluator, Statics? earlier)
{
    private readonly Dictionary<string, TypeState> states = earlier is null ? [] : new(earlier.states);
    private int running;

    /// <summary>A pointer to a field. For a field that the run does not own, it points at a copy.</summary>
    public Value AddressOf(Run run, FieldRef field)
    {
        if (field.Definition is { HasData: true })
            return new Token(field);
        return Own(run, field) ?? run.Memory.Temporary(field.Type, Read(run, field));
    }

    public static void Store(Run run, FieldRef field, Value value)
    {
        if (Own(run, field) is { } address)
            run.Memory.Store(address, value);
        else if (!IsCompilerCache(field))
            run.Escapes.Escape(value, new($"'{field.ShortName}', where it is also stored"));
    }

    /// <summary>Notes that the run may start a type's initialiser, which can do whatever the program does later.</summary>
    public static void Touch(Run run, TypeSig type)
    {
        if (
            type.Definition is { StaticConstructor: not null, IsGenerated: false }
            && run.Subject.Type?.Touch(run.Evaluator.Initialisers.HomeOf(type)) != false
        )
            run.Subject.HasRunUnknownCode = true;
    }

    public TypeState StateOf(TypeSig type)
    {
        if (states.TryGetValue(type.Identity, out var state))
            return state;
        if (evaluator.Effort.Depth >= evaluator.Effort.DepthLimit || type.Size > Limits.TypeDepth)
            return new(type) { IsRunning = false, Failure = new Run(evaluator).Budget.TooDeep };

        states[type.Identity] = state = new(type);
        var run = new Run(evaluator, subject: heap => Subject.Statics(heap, type, state));
        state.Fields = run.Subject.Fields!;
        (evaluator.Effort.Depth, running) = (evaluator.Effort.Depth + 1, running + 1);
        var initialiser = Initialisers.Of(type.Definition!);
        if (initialiser is not null && run.Calls.Interpret(initialiser.Ref.Substitute(type.Arguments, []), []) is null)
            state.Failure = run.Exceptions.From(initialiser.Ref);
        state.Failure ??= run.Exceptions.PoisonFields();
        run.LaterChanges.ApplyToAll(state.Fields, FieldsWithObjects(state.Fields));
        (evaluator.Effort.Depth, running) = (evaluator.Effort.Depth - 1, running - 1);
        (state.IsRunning, state.Visits) = (false, run.Visits);
        return state;
    }

    private static List<FieldDef> FieldsWithObjects(Instance statics)
    {
        List<FieldDef> fields = [];
        foreach (var slot in statics.StoredSlots)
        {
            if (statics[slot] is { ReachesHeap: true })
                fields.Add(statics.FieldAt(slot)!.Definition!);
        }
        return fields;
    }

    // Compilers keep delegates and constant arrays in fields that they fill on first use.
    private static bool IsCompilerCache(FieldRef field) =>
        field.Definition is { IsReadOnly: false } definition
        && (
            definition.Name.HasPrefix("<>")
            || definition.Name.HasPrefix("$I")
            || (definition.Owner.Name.HasPrefix("<") && definition.Owner.IsGenerated)
        );

    private static Address? Own(Run run, FieldRef field) =>
        run.Caches.Find(field, null)
        ?? (
            run.Subject is { Type: not null, Fields: { } fields }
            && field.Definition is { IsStatic: true } definition
            && fields.Type.Identity == run.Evaluator.Initialisers.HomeOf(field.Owner).Identity
            && !IsCompilerCache(field)
                ? new(fields, definition.Ordinal)
                : null
        );

    private Value Read(Run run, FieldRef field)
    {
        if (Models.StaticField(run, field) is { } modelled)
            return modelled;
        if (field.Definition is not { } definition)
            return new Unknown($"'{field.ShortName}'");
        if (definition.IsConstant)
            return Constants.Of(definition.Constant, definition.Type);
        if (IsCompilerCache(field))
            return Null.Instance;
        if (definition.IsThreadStatic)
            return new Unknown($"'{field.ShortName}', which differs from thread to thread");

        Touch(run, field.Owner);

        // Whatever its initialiser gives, code that reads a field which is assigned later learns nothing from it.
        var reassigned = evaluator.Changes.Assignment(definition);
        if (reassigned is not null && run.Stack.Top is not null)
            return reassigned;

        // How deep an observer's run happens to be must not limit an initialiser, whose result is kept.
        var depth = evaluator.Effort.Depth;
        evaluator.Effort.Depth = run.Observer is null ? depth : 0;
        var state = StateOf(evaluator.Initialisers.HomeOf(field.Owner));
        evaluator.Effort.Depth = depth;
        if (running > 0 && LeadsToRunning(state))
            return new Unknown($"whether '{field.ShortName}' is initialised first, as static constructors need each other");
        var stored = state.Failure ?? reassigned ?? state.Fields![definition.Ordinal];
        return (stored ?? Constants.Default(field.Type)) switch
        {
            // The fault is this field's, not that of the code that reads it.
            Thrown thrown when run.Stack.Top is not null => thrown.Bare,
            Null when stored is null => Null.Assumed,
            var value => value,
        };
    }

    // In a cycle of initialisers, what each sees of the others depends on which one the program starts first.
    private bool LeadsToRunning(TypeState start)
    {
        if (start.LeadsTo is { IsRunning: true })
            return true;
        List<TypeState> reached = [start];
        HashSet<TypeState> seen = [start];
        for (var i = 0; i < reached.Count; i++)
        {
            if (reached[i].IsRunning)
            {
                start.LeadsTo = reached[i];
                return true;
            }
            if (reached[i].IsClosed)
                continue;
            foreach (var type in reached[i].Touched)
            {
                if (StateOf(type) is var next && seen.Add(next))
                    reached.Add(next);
            }
        }
        reached.ForEach(state => state.IsClosed = true);
        return false;
    }
}
