using TableCheck.Metadata;

namespace TableCheck.Places;

/// <summary>The other names under which an assembly's code can write a member of an enum.</summary>
internal static class EnumConstantNames
{
    /// <summary>The names of its constants and static read-only fields, by the metadata name of their type.</summary>
    public static ILookup<string, string> In(AssemblyImage image) =>
        image
            .Types.Where(type => !type.IsEnum && !type.IsGenerated)
            .SelectMany(type => type.Fields)
            .Where(field => field.IsConstant || (field.IsStatic && field.IsReadOnly))
            .ToLookup(field => field.Type.Name, field => field.Name);
}
