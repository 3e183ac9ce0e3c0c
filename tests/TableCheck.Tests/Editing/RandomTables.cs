namespace TableCheck.Tests.Editing;

/// <summary>
/// A file of complete tables for <c>Woods.Tree</c>, laid out at random. <c>Probe.Dump()</c> gives each member's rows, by its name.
/// </summary>
internal sealed class RandomTables
{
    private readonly Random random;
    private readonly string[] members;
    private readonly string step;

    public RandomTables(Random random, string[] members)
    {
        (this.random, this.members) = (random, members);
        (step, LineBreak) = (Any("\t", "  ", "    "), Any("\n", "\r\n"));
        var tables = Enumerable.Range(0, random.Next(2, 6)).Select(index => Table($"T{index}")).ToList();
        var reads = string.Join(", ", tables.Select(table => table.Read));
        var type =
            $"public static partial class Tables\n{{\n{string.Concat(tables.Select(table => table.Text))}"
            + $"{step}public static string Of(Tree tree) => string.Join(\"|\", {reads});\n}}\n";
        Text = (
            Any("", "// Café.\n\n", "/* © */\n", "#nullable disable\n", "#define LOCAL\n")
            + Any(
                "using System;\nusing System.Collections.Generic;\nusing Woods;\n",
                "using Woods;\nusing System;\nusing System.Collections.Generic;\n\n"
            )
            + $"namespace Park\n{{\n{type}public record Leaf(Tree Id, int Size);\n}}\n"
            + "public static class Probe { public static string Dump() => string.Join(\"\\n\", Array.ConvertAll(new[] { "
            + string.Join(", ", members.Select(member => "Tree." + member))
            + " }, Park.Tables.Of)); }"
            + Any("", "\n")
        ).ReplaceLineEndings(LineBreak);
    }

    public string Text { get; }

    public string LineBreak { get; }

    private string Any(params string[] options) => options[random.Next(options.Length)];

    private (string Text, string Read) Table(string name)
    {
        var (kind, stride) = (random.Next(5), 1);
        var (type, rows) = kind switch
        {
            0 => ("string", members.Select(member => Any($"\"{member}\"", $"nameof(Tree.{member})"))),
            1 => ("Leaf", members.Select(member => $"new Leaf(Tree.{member}, {random.Next(99)})")),
            2 => ("string", members.Select(_ => $"\"é, /*{random.Next(99)}*/\"")),
            _ => ("int", members.SelectMany(_ => Enumerable.Range(0, stride).Select(_ => random.Next(1, 999).Invariant()))),
        };
        stride = kind == 4 ? 2 : 1;
        var list = List([.. rows]);
        var declaration = Any(
            $"readonly {type}[] {name} = {{{list}}};",
            $"readonly {type}[] {name} =\n{step}[{list}];",
            $"{type}[] {name} {{ get; }} = new {type}[] {{{list}}};",
            $"readonly List<{type}> {name} = new() {{{list}}};",
            $"ReadOnlySpan<{type}> {name} => new {type}[] {{{list}}};",
            $"readonly {type}[] Spare{name} = {{ }}, {name} = {{{list}}};"
        );
        var before = Any(
            "",
            "",
            $"/// <summary>Rows.</summary>\n{step}",
            "[System.ComponentModel.Browsable(false)] ",
            $"// A note.\n{step}"
        );
        return (
            $"{step}{before}static {declaration}\n",
            stride == 1 ? $"{name}[(int)tree]" : $"{name}[(int)tree * 2], {name}[(int)tree * 2 + 1]"
        );
    }

    private string List(List<string> rows)
    {
        var (perLine, indent) = (random.GetItems([1, 1, 2, 3, 99], 1)[0], $"\n{step}{step}");
        if (perLine == 99)
            return Any("", " ") + string.Join(Any(", ", ","), rows) + Any("", " ");
        var lines = rows.Chunk(perLine).Select(line => string.Join(", ", line)).ToList();
        return string.Concat(
                lines.Select(
                    (line, index) =>
                        Any("", "", "", indent + "// See below.")
                        + indent
                        + line
                        + (index + 1 < lines.Count ? "," : Any(",", ""))
                        + Any("", "", "", " // old", " /* checked */", "  ")
                )
            )
            + "\n"
            + step;
    }
}
