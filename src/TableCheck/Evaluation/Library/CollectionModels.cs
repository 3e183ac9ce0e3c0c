using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// What all collections have in common. The receiver's value, not its declared type, picks the rest, so interfaces need no rows
/// of their own.
/// </summary>
internal static class CollectionModels
{
    public static Value? Call(Call call) => call.Name switch
    {
        _ when CollectionTypes.Of(call.Result).Kind == CollectionKind.Span && (!call.Method.HasThis || call.Method.IsConstructor) =>
            SpanModels.View(call),
        // A wrapper shows whatever happens to the collection inside.
        ".ctor" when Effects.ReturnsView(call.Method) && call.Count == 1 && call.Declared(0).Kind != TypeKind.TypeParameter => call[0],
        "AsReadOnly" => call[0],
        "get_Empty" => Factories.Empty(call.Run, call.Result),
        ".ctor" or "Create" or "CreateRange" or "CreateBuilder" or "CreateCollection" or "CreateSet" or "ToArray" or "ToBuilder" =>
            Factories.Build(call),
        _ when call.Name.HasPrefix("ToImmutable") || call.Name.HasPrefix("ToFrozen") => Factories.Build(call),
        "get_Count" or "get_Length" => call.Sequences.LengthOf(call.Sequences.View(call[0]) ?? call[0]),
        "get_IsEmpty" or "get_IsDefaultOrEmpty" when call[0] is not Struct => Comparisons.Truth(call.Sequences.LengthOf(call[0]), false),
        "get_IsDefault" when call[0] is Collection => Number.False,
        "GetEnumerator" => CursorModels.Open(call),
        "set_Capacity" or "TrimExcess" when call[0] is Collection => Library.Call.Done,
        _ => call[0] is Keyed keyed ? KeyedModels.Call(call, keyed) : ListModels.Call(call),
    };

    /// <summary>Whether a method gives a changed copy instead of changing its receiver.</summary>
    public static bool IsPersistent(Call call) =>
        call.Method.HasThis && !CollectionTypes.Of(call.Method.Owner).IsMutable
            && CollectionTypes.Of(call.Result).Kind is not (CollectionKind.None or CollectionKind.Span or CollectionKind.Any);
}
