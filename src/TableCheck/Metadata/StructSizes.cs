using System.Reflection;

namespace TableCheck.Metadata;

/// <summary>What <c>sizeof</c> gives, where that is the same on every machine.</summary>
internal static class StructSizes
{
    private const int MostFields = 10_000;

    public static long? Of(TypeSig type)
    {
        var fieldsLeft = MostFields;
        return Measure(type, 0, ref fieldsLeft)?.Size;
    }

    private static Layout? Measure(TypeSig type, int depth, ref int fieldsLeft)
    {
        if (type.Storage.Size() is > 0 and var size)
            return new(size, size);
        if (type.Name is "System.Guid" or "System.DateTime" or "System.TimeSpan")
            return type.Name == "System.Guid" ? new(16, 4) : new(8, 8);
        if (
            type.Definition is not { Facts.IsValueType: true } definition
            || depth > Limits.TypeDepth
            || (definition.Row.Attributes & TypeAttributes.LayoutMask) == TypeAttributes.AutoLayout
        )
        {
            return null;
        }

        var declared = definition.Row.GetLayout();
        long end = 0,
            alignment = 1;
        foreach (var field in definition.Fields.Where(field => !field.IsStatic))
        {
            if (--fieldsLeft < 0 || Measure(field.Type.Substitute(type.Arguments, []), depth + 1, ref fieldsLeft) is not { } layout)
                return null;
            var aligned = declared.PackingSize > 0 ? Math.Min(layout.Alignment, declared.PackingSize) : layout.Alignment;
            end = Math.Max(end, (definition.HasExplicitLayout ? field.Row.GetOffset() : RoundUp(end, aligned)) + layout.Size);
            alignment = Math.Max(alignment, aligned);
        }
        var total = declared.Size > 0 ? Math.Max(declared.Size, end) : Math.Max(1, RoundUp(end, alignment));
        return new(total * (definition.Facts.InlineLength ?? 1), alignment);
    }

    private static long RoundUp(long size, long alignment) => (size + alignment - 1) / alignment * alignment;

    private sealed record Layout(long Size, long Alignment);
}
