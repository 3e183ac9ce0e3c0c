namespace TableCheck.Tables;

/// <summary>Patterns for names, in which <c>*</c> stands for any text and case is ignored.</summary>
internal sealed class NamePatterns(string[] patterns)
{
    private readonly string[][] splitPatterns = Array.ConvertAll(patterns, pattern => pattern.Split('*'));

    public bool Match(string name)
    {
        foreach (var parts in splitPatterns)
        {
            if (Match(parts, name))
                return true;
        }
        return false;
    }

    private static bool Match(string[] parts, string name)
    {
        if (parts.Length == 1)
            return name.Equals(parts[0], StringComparison.OrdinalIgnoreCase);
        var at = parts[0].Length;
        if (!name.StartsWith(parts[0], StringComparison.OrdinalIgnoreCase))
            return false;
        for (var i = 1; i < parts.Length - 1; i++)
        {
            if ((at = name.IndexOf(parts[i], at, StringComparison.OrdinalIgnoreCase)) < 0)
                return false;
            at += parts[i].Length;
        }
        return name.Length - at >= parts[^1].Length && name.EndsWith(parts[^1], StringComparison.OrdinalIgnoreCase);
    }
}
