using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Verdicts;

/// <summary>A place that control must get to for a value to be passed on.</summary>
/// <param name="Point">A store, a return, or the making of a lambda.</param>
/// <param name="Store">The instruction that is given the value; null if the method of <paramref name="Point"/> has captured it too.</param>
internal sealed record Handover(CodePoint Point, CodePoint? Store);

/// <summary>Where a variable that the compiler keeps in a field gets the values that a lambda or state machine reads from it.</summary>
internal static class Handovers
{
    /// <summary>Null for any other field, which is taken to hold any member.</summary>
    public static List<Handover>? Of(AssemblyCode code, FieldDef field, MethodDef reader)
    {
        var stores = field.Owner.IsGenerated ? code.Writes(field).FindAll(write => write.StoresField).ConvertAll(PointOf) : [];
        if (stores.Count == 0)
            return null;
        // A variable is captured when its method starts, but only a lambda that is made, or a local function that is called, reads it.
        var uses = UsesOf(code, field, reader);
        if (uses.Count == 0)
            return stores.ConvertAll(store => new Handover(store, store));
        List<Handover> handovers = [.. stores.Where(store => store.Method == reader).Select(store => new Handover(store, store))];
        foreach (var use in uses)
        {
            var own = stores.FindAll(store => store.Method == use.Method);
            handovers.AddRange(own.Count == 0 ? [new(use, null)] : own.Select(store => new Handover(use, store)));
        }
        return handovers;
    }

    private static CodePoint PointOf(Usage usage) => new(usage.Method, usage.At);

    // A state machine is used where it is given the closure that it runs in.
    private static List<CodePoint> UsesOf(AssemblyCode code, FieldDef field, MethodDef reader)
    {
        var uses =
            !reader.IsStateMachine ? code.Usages.Of(reader)
            : reader.Owner != field.Owner && reader.Owner.FindField("<>4__this") is { } closure ? code.Writes(closure)
            : [];
        return uses.FindAll(use => use.Method != reader && !(reader.IsStateMachine && use.Method.Owner == reader.Owner))
            .ConvertAll(PointOf);
    }
}
