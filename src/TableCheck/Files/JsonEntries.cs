using System.Text;
using System.Text.Json;

namespace TableCheck.Files;

/// <summary>Reads a JSON file, in which comments and trailing commas are allowed. The names of nested entries are joined by dots.</summary>
internal static class JsonEntries
{
    /// <summary>The line of each entry that is not empty.</summary>
    public static Dictionary<string, int> In(string path, string text)
    {
        try
        {
            return Read(Encoding.UTF8.GetBytes(text));
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw new UnreadableFileException(path, (int)((exception as JsonException)?.LineNumber ?? 0) + 1, exception.Message);
        }
    }

    private static Dictionary<string, int> Read(byte[] bytes)
    {
        var reader = new Utf8JsonReader(
            bytes,
            new()
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                MaxDepth = FollowingFile.DeepestNesting,
            }
        );
        Dictionary<string, int> entries = [];

        // The names that lead to the token, by depth. An array has none.
        List<(string? Name, int Line)> names = [];
        for (int line = 1, counted = 0; reader.Read(); )
        {
            var depth = reader.CurrentDepth;
            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                names.Add((null, 0));
            }
            else if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
            {
                names.Pop();
            }
            else if (reader.TokenType == JsonTokenType.PropertyName)
            {
                for (; counted < reader.TokenStartIndex; counted++)
                    line += bytes[counted] == '\n' ? 1 : 0;
                names[^1] = (depth == 1 ? reader.GetString() : $"{names[^2].Name ?? "[]"}.{reader.GetString()}", line);
            }
            else if (
                reader.TokenType != JsonTokenType.Null
                && (reader.TokenType != JsonTokenType.String || reader.GetString()!.Trim().Length > 0)
            )
            {
                foreach (var (name, start) in names)
                    entries[name ?? "[]"] = start;
            }
        }
        return entries;
    }
}
