using System.Globalization;

namespace TableCheck;

/// <summary>Short forms of what every stage does with text and maps, never depending on the culture.</summary>
internal static class Extensions
{
    public static bool HasPrefix(this string text, string prefix) => text.StartsWith(prefix, StringComparison.Ordinal);

    public static bool HasSuffix(this string text, string suffix) => text.EndsWith(suffix, StringComparison.Ordinal);

    public static bool HasPart(this string text, string part) => text.Contains(part, StringComparison.Ordinal);

    /// <summary>The text before the first <paramref name="separator"/>, or all of it.</summary>
    public static string Before(this string text, char separator) => text.IndexOf(separator) is >= 0 and var at ? text[..at] : text;

    /// <summary>The text after the last <paramref name="separator"/>, or all of it.</summary>
    public static string AfterLast(this string text, char separator) => text[(text.LastIndexOf(separator) + 1)..];

    public static string Invariant(this IFormattable number) => number.ToString(null, CultureInfo.InvariantCulture);

    /// <summary>Takes out the last item, for a list that serves as a stack.</summary>
    public static T Pop<T>(this List<T> list)
    {
        var last = list[^1];
        list.RemoveAt(list.Count - 1);
        return last;
    }

    /// <summary>How many items come before the first that matches, in a list where all that follow that one match too.</summary>
    public static int CountBefore<T>(this List<T> list, Predicate<T> matches)
    {
        var (low, high) = (0, list.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = matches(list[middle]) ? (low, middle) : (middle + 1, high);
        }
        return low;
    }

    /// <summary>The value under a key, which starts as a new, empty one.</summary>
    public static TValue Ensure<TKey, TValue>(this Dictionary<TKey, TValue> map, TKey key)
        where TKey : notnull
        where TValue : new()
    {
        if (!map.TryGetValue(key, out var value))
            map[key] = value = new TValue();
        return value;
    }
}
