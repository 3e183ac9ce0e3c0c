using System.Globalization;

namespace TableCheck;

/// <summary>Short forms of what every stage does with text and maps, never depending on the culture.</summary>
internal static class Extensions
{
    public static bool HasPrefix(this string text, string prefix) => text.StartsWith(prefix, StringComparison.Ordinal);

    public static bool HasSuffix(this string text, string suffix) => text.EndsWith(suffix, StringComparison.Ordinal);

    public static bool HasPrefix(this ReadOnlySpan<char> text, string prefix) => text.StartsWith(prefix.AsSpan(), StringComparison.Ordinal);

    public static bool HasSuffix(this ReadOnlySpan<char> text, string suffix) => text.EndsWith(suffix.AsSpan(), StringComparison.Ordinal);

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

    /// <summary>As <see cref="List{T}.AddRange"/>, which is not precompiled for an array of numbers.</summary>
    public static void AddAll(this List<int> list, int[] numbers)
    {
        foreach (var number in numbers)
            list.Add(number);
    }

    /// <summary>An item for each index. LINQ over a range of numbers is not precompiled.</summary>
    public static T[] ArrayOf<T>(int count, Func<int, T> item)
    {
        var items = new T[Math.Max(0, count)];
        for (var index = 0; index < items.Length; index++)
            items[index] = item(index);
        return items;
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

    /// <summary>As <see cref="List{T}.BinarySearch(T)"/>, which the runtime would have to compile first.</summary>
    public static int PositionOf(this List<int> ascending, int value)
    {
        var (low, high) = (0, ascending.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = ascending[middle] < value ? (middle + 1, high) : (low, middle);
        }
        return low < ascending.Count && ascending[low] == value ? low : ~low;
    }

    /// <summary>The items that match, which is the array itself if all do. Unlike <see cref="Array.FindAll"/> it is precompiled for numbers too.</summary>
    public static T[] Keeping<T>(this T[] items, Predicate<T> matches)
    {
        var (kept, count) = (items, 0);
        for (var i = 0; i < items.Length; i++)
        {
            if (!matches(items[i]))
                kept = kept == items ? (T[])items.Clone() : kept;
            else if (count++ < i)
                kept[count - 1] = items[i];
        }
        if (count == items.Length)
            return items;
        var exact = new T[count];
        Array.Copy(kept, exact, count);
        return exact;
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
