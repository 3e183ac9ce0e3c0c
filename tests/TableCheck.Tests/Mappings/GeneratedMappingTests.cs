namespace TableCheck.Tests.Mappings;

/// <summary>Generated methods, reverse maps and mirrors: a correct one gives no finding, and one fault gives exactly its own.</summary>
[TestClass]
[TestCategory("Slow")]
public class GeneratedMappingTests
{
    // Each has the code around its cases, and one case for a member and its result.
    private static readonly (string Whole, string Case)[] Methods =
    [
        ("static string @(E e) => e switch { # _ => throw new Exception() };", "$member => $result,"),
        ("static string @(int other, E e) { switch (e) { # default: throw new Exception(); } }", "case $member: return $result;"),
        ("static string @(E e) { # throw new Exception(); }", "if (e == $member) return $result;"),
        ("static string @(E e) => new Dictionary<E, string> { # }[e];", "[$member] = $result,"),
        (
            "static async Task<string> @(E e) { await Task.Yield(); return e switch { # _ => throw new Exception() }; }",
            "$member => $result,"
        ),
        ("static string @(E e) { return Find(); string Find() => # throw new Exception(); }", "e == $member ? $result :"),
    ];

    private enum Fault
    {
        None,
        Drop,
        Null,
        Repeat,
    }

    [TestMethod]
    public void One_fault_gives_one_finding()
    {
        for (var seed = 1; seed <= Workspace.Cases("TABLECHECK_MAPPINGS", 48); seed++)
        {
            var random = new Random(seed);
            var values = Enumerable
                .Range(0, random.Next(3, 9))
                .Select(_ => random.Next(120))
                .Append(121)
                .Append(122)
                .Distinct()
                .Order()
                .ToList();
            var (victim, underlying) = (random.Next(1, values.Count), random.GetItems(["byte", "short", "int", "ulong"], 1)[0]);
            var members = Enum.GetValues<Fault>()
                .SelectMany(fault => new[] { Method(seed, values.Count, victim, fault), Map(values.Count, victim, fault) });
            var mirrors = Enum.GetValues<Fault>().Select(fault => Mirror(values, victim, fault));
            var fields = string.Join(", ", values.Select((value, index) => $"M{index} = {value}"));
            Snippet.Discover(string.Join("\n", members), $"enum E : {underlying} {{ {fields} }}\n{string.Join("\n", mirrors)}");
        }
    }

    private static string Method(int seed, int count, int victim, Fault fault)
    {
        var (whole, one) = Methods[seed % Methods.Length];
        var cases = Enumerable
            .Range(0, count)
            .Where(member => member != victim || fault != Fault.Drop)
            .Select(member =>
                one.Replace("$member", $"E.M{member}")
                    .Replace(
                        "$result",
                        member != victim || fault == Fault.None ? $"\"text {member}\""
                            : fault == Fault.Null ? "null"
                            : "\"text 0\""
                    )
            );
        var mark = fault switch
        {
            Fault.None => "",
            Fault.Drop => "<<TBL004 #>>",
            Fault.Null => "<<TBL003 #>>",
            _ => "<<TBL011 #>>",
        };
        return "[TableFor(typeof(E), Unique = true)] "
            + whole.Replace("#", string.Join(" ", cases)).Replace("@", $"{mark.Replace("#", $"'M{victim}'")}Method{fault}");
    }

    private static string Map(int count, int victim, Fault fault)
    {
        var rows = Enumerable
            .Range(0, count)
            .Select(member =>
                (member == victim ? fault : Fault.None) switch
                {
                    Fault.Drop => "",
                    Fault.Repeat => $"<<TBL011 'M{victim}'>>[\"k{member}\"] = E.M0,",
                    _ => $"[\"k{member}\"] = E.M{member},",
                }
            );
        var mark = fault == Fault.Drop ? $"<<TBL004 'M{victim}'>>" : "";
        return $"[TableFor(typeof(E), Unique = true)] static readonly Dictionary<string, E> {mark}Map{fault} = new() {{ {string.Concat(rows)} }};";
    }

    private static string Mirror(List<int> values, int victim, Fault fault)
    {
        var fields = values.Select(
            (value, member) =>
                (member == victim ? fault : Fault.None) switch
                {
                    Fault.Drop => "",
                    Fault.Repeat => $"<<TBL012 is {value}>>M{member} = {values[0]},",
                    _ => $"M{member} = {value},",
                }
        );
        return $"[SameValuesAs(typeof(E))] enum {(fault == Fault.Drop ? $"<<TBL012 'M{victim}'>>" : "")}Mirror{fault} {{ {string.Concat(fields)} }}";
    }
}
