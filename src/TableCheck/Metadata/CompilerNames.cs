using System.Text.RegularExpressions;

namespace TableCheck.Metadata;

/// <summary>Reads the names that compilers make up, to get back to what the user wrote.</summary>
internal static class CompilerNames
{
    private const string BackingSuffix = ">k__BackingField";

    public static bool IsGenerated(string name) =>
        name is ['<', ..]
            ? !IsFileLocal(name)
            : name.HasPrefix("_Closure$") || name.HasPrefix("VB$") || name.HasPrefix("_Lambda$") || name.Contains('@');

    /// <summary>A type's name without its generic arity or the prefix of a file-local type.</summary>
    public static string Plain(string typeName) =>
        (
            IsFileLocal(typeName) ? typeName[(typeName.IndexOf("__", typeName.IndexOf('>'), StringComparison.Ordinal) + 2)..] : typeName
        ).Before('`');

    /// <summary>The file, without its extension, that a file-local type belongs to.</summary>
    public static string? FileOf(string typeName) => IsFileLocal(typeName) ? typeName[1..typeName.IndexOf('>')] : null;

    /// <summary>The property that a C# backing field stores.</summary>
    public static string? PropertyOf(string fieldName) =>
        fieldName.StartsWith('<') && fieldName.HasSuffix(BackingSuffix) ? fieldName[1..^BackingSuffix.Length] : null;

    public static string BackingFieldOf(string propertyName) => $"<{propertyName}{BackingSuffix}";

    /// <summary>The name of a file-local type has a hash of its path, which differs from machine to machine.</summary>
    public static string WithoutPathHash(string typeName) =>
        typeName.Contains('<') ? Regex.Replace(typeName, ">F[0-9A-F]*__", ">") : typeName;

    /// <summary>The member in which a lambda, local function or state machine of this name was written.</summary>
    public static string? Origin(string name)
    {
        var start = name.Length - name.TrimStart('<').Length;
        var end = name.IndexOf('>');
        return start > 0 && end > start && !IsFileLocal(name) ? name[start..end] : null;
    }

    /// <summary>The type in which C# describes the members of an extension block, apart from their code.</summary>
    public static bool IsExtensionBlock(string typeName) => typeName.HasPrefix("<G>$");

    private static bool IsFileLocal(string name) =>
        name is ['<', ..]
        && name.IndexOf('>') is > 1 and var at
        && name[at..] is [_, 'F', ..] rest
        && rest.IndexOf("__", StringComparison.Ordinal) > 2;
}
