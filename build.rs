//! Tells the tests which kernels this machine can run, so that the others show as ignored and not as
//! passed. The product chooses its kernel at run time, and never reads these.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!(r#"cargo::rustc-check-cfg=cfg(can_test, values("avx2", "avx512", "ifma", "neon"))"#);
    let target = std::env::var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
    let mut kernels = vec![("neon", target == "aarch64")];
    #[cfg(target_arch = "x86_64")]
    if target == "x86_64" {
        let has_avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        kernels.push(("avx2", has_avx2));
        kernels.push(("avx512", is_x86_feature_detected!("avx512f")));
        kernels.push(("ifma", is_x86_feature_detected!("avx512ifma")));
        kernels.retain(|_| is_x86_feature_detected!("bmi2"));
    }
    kernels.retain(|(_, is_there)| *is_there);
    for (kernel, _) in kernels {
        println!(r#"cargo::rustc-cfg=can_test="{kernel}""#);
    }
}
