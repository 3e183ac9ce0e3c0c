namespace TableCheck.Tests.Discovery;

/// <summary>
/// A class with one table, perhaps jagged, that lacks the row of the last member, and a method <c>Read(E, bool)</c>
/// that gets to it through a random choice of routes, strides, tests and helpers. Nothing in it throws but the read.
/// The flag is tested once, since discovery takes conditions that are not about the index to be independent.
/// </summary>
internal sealed class RandomReader(int seed)
{
    public const string Enum = "public enum E { A, B, C, D, F, G }";
    public const int Members = 6;

    private readonly Random random = new(seed);
    private readonly List<string> helpers = [];
    private int flagTests;

    public string Source()
    {
        var (stride, offset) = (Pick(1, 1, 1, 2, 4), Pick(0, 0, 1));
        var rows = string.Join(", ", Enumerable.Range(1, ((Members - 1) * stride) + offset));
        var index = stride == 1 ? "(int)e" : Pick($"(int)e * {stride} + {random.Next(stride)}", $"((int)e << {stride / 2})");
        var (table, body) = (Pick("int[]", "int[]", "List<int>", "ImmutableArray<int>"), $"{index}{(offset > 0 ? " + 1" : "")}");
        var isJagged = table != "List<int>" && random.Next(4) == 0;
        var declaration = isJagged ? $"{table}[] Both = [[{rows}], [{rows}]]" : $"{table} Rows = [{rows}]";
        var collection = isJagged ? Row(table) : "Rows";
        body = Read(table, random.Next(6) == 0 ? Chosen(table, collection) : collection, body);
        for (var layers = random.Next(4); layers > 0; layers--)
            body = random.Next(3) == 0 ? Relayed(body) : Guarded(body);
        return $$"""
            public static class R{{seed}}
            {
                static readonly {{declaration}};
                public static int Read(E e, bool flag) => {{body}};
                {{string.Join("\n    ", helpers)}}
            }

            """;
    }

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    private string Member() => "E." + Pick("A", "B", "D", "F", "G", "G");

    private string Covered() => "E." + Pick("A", "B", "F");

    // Declares a method in which '#' stands for its name, and gives that name.
    private string Helper(string declaration)
    {
        var name = $"H{helpers.Count}";
        helpers.Add("static " + declaration.Replace("#", name, StringComparison.Ordinal));
        return name;
    }

    private string Row(string table) =>
        random.Next(3) switch
        {
            0 => "Both[1]",
            1 => $"{Helper($"{table} #(int at) => Both[at];")}(Environment.TickCount & 1)",
            _ => "Both[Environment.TickCount & 1]",
        };

    // The other collection is long enough, but its length is not known at build time.
    private string Chosen(string table, string rows)
    {
        var other = Helper($"{table} #() => [.. new int[100 + Environment.ProcessorCount]];");
        var choice = $"({Test(1)} ? {other}() : {rows})";
        return random.Next(2) == 0 ? choice : $"{Helper($"{table} #(E e, bool flag) => {choice};")}(e, flag)";
    }

    private string Read(string table, string rows, string index) =>
        random.Next(8) switch
        {
            0 => $"{Helper($"int #(int at, E e, bool flag) => {rows}[at];")}({index}, e, flag)",
            1 => $"{Helper($"int #({table} rows, int at) => rows[at];")}({rows}, {index})",
            2 =>
                $"{Helper($"int #({table} rows, int at) => at < rows.{(table == "List<int>" ? "Count" : "Length")} ? rows[at] : 0;")}({rows}, {index})",
            3 => $"{(rows == "Rows" ? $"{Helper($"{table} #() => Rows;")}()" : rows)}[{index}]",
            4 => $"{rows}[{Helper($"int #(E e) => {index};")}(e)]",
            5 => $"{Helper($"int #(E e, bool flag) {{ var rows = {rows}; var at = {index}; return rows[at]; }}")}(e, flag)",
            _ => $"{rows}[{index}]",
        };

    private string Relayed(string body) =>
        random.Next(7) switch
        {
            0 => $"{Helper($"int #(E e, bool flag) => {body};")}({Covered()}, flag)",
            1 => $"((Func<int>)(() => {body}))()",
            2 => $"{Helper($"IEnumerable<int> #(E e, bool flag) {{ yield return 0; yield return {body}; }}")}(e, flag).Sum()",
            3 =>
                $"{Helper($"async Task<int> #(E e, bool flag) {{ await Task.CompletedTask; return {body}; }}")}(e, flag).GetAwaiter().GetResult()",
            4 =>
                $"{Helper($"int #(E e, bool flag) {{ try {{ return {body}; }} catch ({Pick("Exception", "IOException")}) {{ return 0; }} }}")}(e, flag)",
            5 => $"{Helper($"int #(E e, bool flag) {{ if ({Test(1)}) e = {Covered()}; return {body}; }}")}(e, flag)",
            _ => $"{Helper($"int #(E e, bool flag) => {body};")}(e, flag)",
        };

    private string Guarded(string body) =>
        random.Next(4) switch
        {
            0 => $"({Test(2)} ? 0 : {body})",
            1 => $"{Helper($"int #(E e, bool flag) {{ if ({Test(2)}) return 0; return {body}; }}")}(e, flag)",
            2 => $"(e switch {{ {Member()} => 0, _ => {body} }})",
            _ => $"({Test(2)} ? {body} : 0)",
        };

    private string Test(int depth) =>
        random.Next(depth > 0 ? 10 : 6) switch
        {
            0 => flagTests++ == 0 ? "flag" : "e != E.C",
            1 => $"e is {Member()} or E.C",
            2 => "Enum.IsDefined(e)",
            3 => $"(0b101101 >> (int)e & 1) == {random.Next(2)}",
            4 or 5 => $"e {Pick("==", "!=", "<", "<=", ">", ">=")} {Member()}",
            6 => $"!({Test(depth - 1)})",
            7 => $"{Helper($"bool #(E e, bool flag) => {Test(depth - 1)};")}(e, flag)",
            _ => $"({Test(depth - 1)} {Pick("&&", "||")} {Test(depth - 1)})",
        };
}
