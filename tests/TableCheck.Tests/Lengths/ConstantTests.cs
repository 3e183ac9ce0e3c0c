namespace TableCheck.Tests.Lengths;

[TestClass]
public class ConstantTests
{
    [TestMethod]
    public void Lengths_and_counts() =>
        Snippet.Members(
            """
            const long Size = 3;
            [TableLength(Size)] static readonly int[] <<TBL002 has 2 rows but 'Size' is 3>>Named = [1, 2];
            [TableLength(1)] static readonly int[] <<TBL002 asks for 1>>Literal = [1, 2];
            [TableLength(int.MaxValue)] static readonly byte[] Vast = new byte[int.MaxValue];
            [SameLengthAs(nameof(Named)), SameLengthAs(nameof(Literal))] const string Pair = "ab";
            [SameLengthAs(nameof(Method))] static readonly List<int> <<TBL002 'T.Method' has 3>>Few = [1];
            [SameLengthAs(nameof(Open))] static readonly int[] <<TBL009 'T.Open'|GetFiles>>Unsure = [1];
            [CountOf(typeof(Suit))] const ulong Suits = 4;
            [CountOf(typeof(Counted))] static readonly short <<TBL007 is 3 but 'Counted' has 2 members>>Stale = 3;
            [CountOf(nameof(Pair))] static readonly int Computed = Pair.Length;
            [CountOf(typeof(Side))] static readonly int <<TBL009 ProcessorCount>>Cores = Environment.ProcessorCount;
            static readonly string[] Open = Directory.GetFiles(".");
            static int[] Method() => [1, 2, 3];
            static int[] Method(int overload) => [];
            """,
            """
            enum Counted { A, B, Alias = B, Count }
            enum Late { A, [EndMarker] End, <<TBL007 equals the end marker>>Same = End, <<TBL007 follows>>After, [NoRow] Fine }
            """
        );

    [TestMethod]
    public void Misuse() =>
        Snippet.Members(
            """
            [<<TBL010 names no enum>>TableFor] static readonly int[] A = [];
            [<<TBL010 names no enum>>TableFor((Type)null)] static readonly int[] B = [];
            [<<TBL010 not an enum>>TableFor(typeof(Side[]))] static readonly int[] C = [];
            [<<TBL010 not an enum>>TableFor(typeof(Guid))] static readonly int[] D = [];
            [<<TBL010 must be a member>>TableFor(typeof(Side), First = 1)] static readonly int[] E = [];
            [<<TBL010 (Side)7>>TableFor(typeof(Side), Last = (Side)7)] static readonly int[] F = [];
            [<<TBL010 Stride>>TableFor(typeof(Side), Stride = 0)] static readonly int[] G = [];
            [<<TBL010 Spare>>TableFor(typeof(Side), Spare = -1)] static readonly int[] H = [];
            [<<TBL010 TableIndex>>TableFor(typeof(Side), Index = (TableIndex)9)] static readonly int[] I = [];
            [<<TBL010 remove Index>>TableFor(typeof(Side), Index = TableIndex.Bit)] static readonly HashSet<Side> J = [];
            [<<TBL010 keys are of type 'Suit'>>TableFor(typeof(Side))] static readonly HashSet<Suit> K = [];
            [<<TBL010 one parameter of type 'Side'>>TableFor(typeof(Side))] static int[] L(int n) => [];
            [<<TBL010 setter>>TableFor(typeof(Side))] public static int[] M { get; set; } = [1, 2];
            [<<TBL010 no length>>TableLength] static readonly int[] N = [];
            [<<TBL010 fewer dimensions>>TableCheck.TableLengthAttribute(1, 1)] static readonly int[] O = [];
            [<<TBL010 itself>>SameLengthAs(nameof(P))] static readonly int[] P = [];
            [<<TBL010 'T.R' is not a table>>SameLengthAs(nameof(R))] static readonly int[] Q = [];
            [<<TBL010 integer constant>>CountOf(typeof(Side))] static int R = 2;
            [<<TBL010 member of an enum>>EndMarker] const int S = 1;
            [<<TBL010 not a table>>PartialTable("why")] static readonly Guid U;
            [<<TBL010 Placeholder>>TableLength(1, Placeholder = "")] static readonly int[] V = [1];
            [<<TBL010 'Gone'>>TableFor(typeof(Side), Key = "Gone")] static readonly (Side Id, int N)[] W = [];
            [<<TBL010 strings>>TableFor(typeof(Side), Names = true)] static readonly int[] X = [];
            [<<TBL010 written out>>TableFor(typeof(Side), Labels = true)] static readonly int[] Y = new int[2];
            [<<TBL010 Key = nameof>>TableFor(typeof(Side), Index = TableIndex.Key)] static readonly Guid[] Z = [];
            """
        );
}
