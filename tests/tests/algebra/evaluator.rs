use meronomic_tests::random::Generator;

#[test]
fn contains_agrees_with_the_oracle() {
    let (mut members, mut others) = (0, 0);
    for seed in 0..1500 {
        let mut generator = if seed % 5 == 0 { Generator::nested(seed, 2) } else { Generator::flat(seed) };
        let (model, other) = (generator.space(), generator.space());
        for word in (1..=4).flat_map(|len| model.candidates(len)).chain(other.candidates(2)) {
            let expected = model.has(&word);
            assert_eq!(model.space.contains(&word.computon()), expected, "seed {seed}: {word:?} in {model}");
            *(if expected { &mut members } else { &mut others }) += 1;
        }
    }
    assert!(members > 10_000 && others > 10_000, "{members} members and {others} others");
}
