using System.Text.RegularExpressions;

namespace TableCheck.Tests.Places;

/// <summary>
/// An enum, and a method that tests a value of it in one switch or chain. The method gives zero for a member that no test matches.
/// </summary>
internal sealed class RandomPlace
{
    private readonly Random random;
    private readonly int count;
    private readonly string type;
    private readonly string subject;
    private readonly bool startsAtLowestNumber;
    private bool hasOpenBound;

    public RandomPlace(int seed)
    {
        random = new(seed);
        Namespace = $"Seed{seed}";
        count = random.Next(4, 14);
        var storage = Pick("int", "int", "int", "byte", "short", "long");
        var step = Pick(1, 1, 1, 2, 9);
        var number = storage == "byte" ? Pick(0, 1) : Pick(0, 0, 1, -3);
        startsAtLowestNumber = storage == "byte" && number == 0;
        List<string> members = [];
        for (var index = 0; index < count; index++, number += random.Next(1, step + 1))
            members.Add($"M{index} = {number}");
        (type, subject) = Pick(("E", "e"), ("E", "e"), ("E?", "e"), ("E", "box.Value"));
        var constants = Enumerable.Range(0, count).Select(index => $"public const E C{index} = E.M{index};");
        Source = $$"""
            namespace {{Namespace}}
            {
                public enum E : {{storage}} { {{string.Join(", ", members)}} }
                public static class K { {{string.Concat(constants)}} }
                public record Box(E Value);
                public static class T { public static int Of({{type}} e, Box box, int other) { {{Body()}} } }
            }
            """;
    }

    public string Namespace { get; }

    public string Source { get; }

    /// <summary>
    /// IL does not say which side of an open bound has the case. The guess at it may be wrong beside other bounds, in a ladder of <c>?:</c>,
    /// or if no number is below the first member, so that the compiler leaves out a lower bound.
    /// </summary>
    public bool IsAmbiguousInIL
    {
        get
        {
            var bounds = Regex.Count(Source, " (<|<=|>|>=) ");
            return startsAtLowestNumber ? bounds > 0 : hasOpenBound && (bounds > 1 || Source.HasPart(" ? "));
        }
    }

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    private string Member(int index) => random.Next(5) == 0 ? $"K.C{index}" : $"E.M{index}";

    private string Body()
    {
        var cases = Cases();

        hasOpenBound = cases.Exists(@case => @case.IsOpen);
        var early = cases.Count > 2 && cases[0].First == cases[0].Last && random.Next(3) == 0 ? cases[0] : null;
        var guard = early is null ? "" : $"if ({Condition(early)}) return -1; ";
        cases.RemoveAll(@case => @case == early);
        var results = cases.Select((@case, index) => (Case: @case, Result: index + 1)).ToList();
        string Each(Func<Case, int, string> write) => string.Concat(results.Select(pair => write(pair.Case, pair.Result)));
        return guard
            + random.Next(8) switch
            {
                0 or 1 => $"return {subject} switch {{ {Each((@case, result) => $"{Pattern(@case)}{When()} => {result}, ")}_ => 0 }};",
                2 => $"switch ({subject}) {{ {Each((@case, result) => $"case {Pattern(@case)}{When()}: return {result}; ")}}} return 0;",
                3 =>
                    $"return ({subject}, other) switch {{ {Each((@case, result) => $"({Pattern(@case)}, {Pick("_", "_", "1")}) => {result}, ")}_ => 0 }};",
                4 => $"{Each((@case, result) => $"if ({Condition(@case)}) return {result}; ")}return 0;",
                5 => $"return {Each((@case, result) => $"{Condition(@case)} ? {result} : ")}0;",
                6 => $"if ({string.Join(" || ", cases.Select(Condition))}) return 1; return 0;",
                // Without an equality among them, nothing says which way round an open bound is meant.
                _ when hasOpenBound && !cases.Exists(@case => @case is { IsOpen: false } && @case.First == @case.Last) =>
                    $"return {string.Join(" || ", cases.Select(Condition))} ? 1 : 0;",
                _ => $"if ({string.Join(" && ", cases.Select(Negation))}) return 0; return 1;",
            };
    }

    // Stretches of members that do not overlap, since the compiler refuses a case that an earlier one covers.
    private List<Case> Cases()
    {
        List<Case> stretches = [];
        for (var first = 0; first < count; first = stretches[^1].Last + 1)
            stretches.Add(new(first, Math.Min(count - 1, first + Pick(0, 0, 0, 1, 2))));
        if (random.Next(5) == 0 && stretches.Count > 2)
            stretches[^1] = stretches[^1] with { IsOpen = true };
        return stretches.OrderBy(_ => random.Next()).Take(Math.Max(2, stretches.Count - random.Next(3))).ToList();
    }

    private string When() => Pick("", "", "", " when other == 1");

    private string Pattern(Case @case)
    {
        if (@case.IsOpen)
        {
            var below = $"{(type == "E" ? "" : "null or ")}< {Member(@case.First)}";
            return Pick($">= {Member(@case.First)}", $"> {Member(@case.First - 1)}", $"not ({below})");
        }
        if (@case.First < @case.Last && random.Next(2) == 0)
            return $">= {Member(@case.First)} and <= {Member(@case.Last)}";
        return string.Join(" or ", @case.Members.Select(Member));
    }

    private string Condition(Case @case)
    {
        if (random.Next(4) == 0)
            return $"{subject} is ({Pattern(@case)})";
        if (@case.IsOpen)
            return Pick($"{subject} >= {Member(@case.First)}", $"{Member(@case.First - 1)} < {subject}");
        if (@case.First < @case.Last && random.Next(2) == 0)
            return $"({subject} >= {Member(@case.First)} && {subject} <= {Member(@case.Last)})";
        return $"({string.Join(" || ", @case.Members.Select(Member).Select(Equality))})";

        string Equality(string member) =>
            Pick($"{subject} == {member}", $"{subject} == {member}", $"{member} == {subject}", $"Equals({subject}, {member})");
    }

    private string Negation(Case @case)
    {
        if (@case.IsOpen || random.Next(3) == 0)
            return $"!({Condition(@case)})";
        return random.Next(3) == 0
            ? $"{subject} is not ({Pattern(@case)})"
            : string.Join(" && ", @case.Members.Select(index => $"{subject} != {Member(index)}"));
    }

    private sealed record Case(int First, int Last, bool IsOpen = false)
    {
        public IEnumerable<int> Members => Enumerable.Range(First, Last - First + 1);
    }
}
