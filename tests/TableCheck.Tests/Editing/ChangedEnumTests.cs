using System.Text.RegularExpressions;

namespace TableCheck.Tests.Editing;

/// <summary>Enums change at random. After <c>fix</c>, each member that is left has the value that it had, or its table is named.</summary>
[TestClass]
public partial class ChangedEnumTests
{
    private const int Enums = 40;

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void Fix_loses_no_value_in_silence(bool hasBaseline)
    {
        var cases = Enumerable.Range(0, Enums).Select(seed => new Case(seed)).ToList();
        var sandbox = new Sandbox("using TableCheck;\n" + string.Concat(cases.Select(own => own.Tables))).WithPackage();
        sandbox.Write("Enums.cs", string.Concat(cases.Select(own => own.Declaration))).Run(0, hasBaseline ? "accept" : "check");
        cases.ForEach(own => own.Change());
        var said = sandbox.Write("Enums.cs", string.Concat(cases.Select(own => own.Declaration))).Run(1, "fix");
        var left = said.Split('\n')
            .Where(line => line.HasPart(": error ") || (line.HasPart(": to do: ") && !line.HasPart("Fill in")))
            .ToList();
        var (text, mended) = (sandbox.Text, 0);
        foreach (var (own, table) in cases.SelectMany(own => new[] { (own, $"Labelled{own.Seed}"), (own, $"Plain{own.Seed}") }))
        {
            var rows = Row().Matches(text.Split($" {table} = [")[1].Before(']')).Select(row => row.Value).ToList();
            var isRight = rows.SequenceEqual(own.Members.Select(member => member.Row));
            Assert.IsTrue(
                isRight || left.Exists(line => line.HasPart($".{table}'")),
                $"{table}: {own.Declaration}{string.Join(", ", rows)}"
            );
            mended += isRight ? 1 : 0;
        }
        Assert.IsGreaterThan(Enums / 2, mended);
    }

    [GeneratedRegex(@"\b\d{3}\b|TODO")]
    private static partial Regex Row();

    private sealed class Case(int seed)
    {
        public int Seed => seed;

        public List<(string Name, string Row)> Members { get; } =
        [("Walk", "100"), ("Walk2", "101"), ("Walk3", "102"), ("Run", "103"), ("Hide", "104")];

        public string Declaration => $"public enum E{seed} {{ {string.Join(", ", Members.Select(member => member.Name))} }}\n";

        public string Tables =>
            $$"""
                static class T{{seed}}
                {
                    [TableFor(typeof(E{{seed}}), Labels = true)] static readonly int[] Labelled{{seed}} = [
                {{string.Concat(Members.Select(member => $"{member.Row}, // {member.Name}\n"))}}];
                    [TableFor(typeof(E{{seed}}))] static readonly int[] Plain{{seed}} = [{{string.Join(
                    ", ",
                    Members.Select(member => member.Row)
                )}}];
                }

                """;

        public void Change()
        {
            var random = new Random(seed);
            var (at, other) = (random.Next(Members.Count), random.Next(Members.Count));
            Action[] changes =
            [
                () => Members.Add(("Jump", "TODO")),
                () => Members.Insert(at, ("Jump", "TODO")),
                () => (Members[at], Members[other]) = (Members[other], Members[at]),
                () => Members[at] = ("Creep", Members[at].Row),
                () => Members.RemoveAt(at),
            ];
            changes[seed % changes.Length]();
        }
    }
}
